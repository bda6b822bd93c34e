// biome-ignore-all lint/complexity/useLiteralKeys: brackets read a private field, and the compiler still checks its name.

import { BatchLSResult } from "../estimation/batch/result.ts";
import type { KFEstimate } from "../estimation/kalman/estimate.ts";
import { KFKey, KFKeyMap } from "../estimation/kalman/key.ts";
import { KFState } from "../estimation/kalman/kf-state.ts";
import { KFMeas } from "../estimation/kalman/measurement.ts";
import { KFSmoothedEpoch } from "../estimation/kalman/smoother-record.ts";
import type { AbstractMeasurement } from "../measurements/abstract-measurement.ts";
import { EstimatedMeasurement } from "../measurements/estimated-measurement.ts";
import { GroundStation } from "../measurements/ground-station.ts";
import { ObservableSatellite } from "../measurements/observable-satellite.ts";
import { SignalMeasurement } from "../measurements/signal/signal-measurement.ts";
import { AngularAzEl, AngularRaDec } from "../measurements/types/angles.ts";
import { OneWayGNSSPhase, OneWayGNSSRange } from "../measurements/types/on-board.ts";
import { CarrierPhaseMeasurement, Phase } from "../measurements/types/phase.ts";
import { Position, PV } from "../measurements/types/position.ts";
import { InterSatellitesRange, Range, RangeRate } from "../measurements/types/range.ts";
import { ordered, orderedRows } from "./ordered.ts";
import { type Content, type ValueType, valueType } from "./value-type.ts";

// The tags and property names here enter digests, so they never change, whatever becomes of the classes.

/** What was observed, and by whom. Modifiers, displacements and a known emitter's motion are models: they show in the estimate. */
function observation(measurement: AbstractMeasurement): Record<string, unknown> {
  return {
    type: measurement.getMeasurementType(),
    date: measurement.getDate(),
    observed: ordered(measurement.getObservedValue()),
    sigma: ordered(measurement.getTheoreticalStandardDeviation()),
    baseWeight: ordered(measurement.getBaseWeight()),
    enabled: measurement.isEnabled(),
    satellites: ordered(measurement.getSatellites()),
    station: measurement.getStation(),
    ...(measurement instanceof SignalMeasurement && { twoWay: measurement.isTwoWay() }),
    ...(measurement instanceof CarrierPhaseMeasurement && {
      wavelength: measurement.getWavelength(),
      ambiguity: measurement.getAmbiguityDriver(),
    }),
    ...(measurement instanceof AngularRaDec && { frame: measurement.getReferenceFrame() }),
    ...(measurement instanceof Position && { frame: measurement["frame"] }),
    ...(measurement instanceof PV && { frame: measurement["frame"] }),
  };
}

function estimate(estimated: EstimatedMeasurement): Content {
  const states = estimated.getStates();
  const derivatives = estimated.hasDerivatives() && {
    stateDerivatives: ordered(states.map((_, i) => orderedRows(estimated.getStateDerivatives(i)))),
    // A map, as the order in which a model asks for its drivers is its own affair.
    parameterDerivatives: new Map(
      estimated.getDerivativesDrivers().map((d) => [d.getName(), ordered(estimated.getParameterDerivatives(d))]),
    ),
  };
  return {
    measurement: observation(estimated.getObservedMeasurement()),
    iteration: estimated.getIteration(),
    count: estimated.getCount(),
    status: estimated.getStatus(),
    states: ordered(states),
    value: ordered(estimated.getEstimatedValue()),
    corrections: orderedRows(estimated.getAppliedEffects().map(({ correction }) => correction)),
    ...derivatives,
  };
}

function batchResult(result: BatchLSResult): Content {
  const { states, parameters, covariance, chiSquare, degreesOfFreedom, residuals, iterations, evaluations } = result;
  return {
    states: ordered(states),
    parameters: ordered(parameters.map(({ name, value, sigma, atBound }) => ({ name, value, sigma, atBound }))),
    covariance,
    chiSquare,
    degreesOfFreedom,
    residuals: ordered(residuals.map(({ residual, status }) => ({ residual: ordered(residual), status }))),
    iterations,
    evaluations,
  };
}

function filterEstimate({ time, keys, x, dx, P }: KFEstimate): Record<string, unknown> {
  return { time, keys: ordered(keys), x: ordered(x), dx: ordered(dx), P };
}

/** The estimate and the model of its states. Options, callbacks, statistics and the smoother's records are left out. */
function filterState(filter: KFState): Content {
  const { states, links, pseudoStates, noiseElements } = filter.table;
  const dynamics = Array.from(states.values(), ({ key, initial, Q, tau, mu, sigmaMax, outageLimit, exponential }) => {
    const pending = initial && { x: initial.x, P: initial.P };
    const noise = exponential && { value: exponential.value, tau: exponential.tau };
    return [key, { pending, Q, tau, mu, sigmaMax, outageLimit, exponential: noise }] as const;
  });
  return {
    ...filterEstimate(filter),
    dynamics: new Map(dynamics),
    links: new Set(Array.from(links.values(), ({ kind, dest, source, value }) => ({ kind, dest, source, value }))),
    pseudoStates: new Map(Array.from(pseudoStates.values(), ({ key, members }) => [key, new Map(members)])),
    noiseElements: new Map(noiseElements.values()),
    metaData: filter.metaDataMap,
  };
}

export function estimationTypes(): ValueType[] {
  return [
    valueType(ObservableSatellite, "ObservableSatellite", (satellite) => ({
      name: satellite.getName(),
      propagatorIndex: satellite.getPropagatorIndex(),
      clockOffset: satellite.getClockOffsetDriver(),
      clockDrift: satellite.getClockDriftDriver(),
    })),
    valueType(GroundStation, "GroundStation", (station) => ({
      baseFrame: station.getBaseFrame(),
      eastOffset: station.getEastOffsetDriver(),
      northOffset: station.getNorthOffsetDriver(),
      zenithOffset: station.getZenithOffsetDriver(),
      clockOffset: station.getClockOffsetDriver(),
      clockDrift: station.getClockDriftDriver(),
    })),
    ...[
      Position,
      PV,
      Range,
      RangeRate,
      InterSatellitesRange,
      AngularAzEl,
      AngularRaDec,
      Phase,
      OneWayGNSSRange,
      OneWayGNSSPhase,
    ].map((type) => valueType<AbstractMeasurement>(type, "Measurement", observation)),
    valueType(EstimatedMeasurement, "EstimatedMeasurement", estimate),
    valueType(BatchLSResult, "BatchLSResult", batchResult),
    valueType(KFKey, "KFKey", ({ type, sat, str, num }) => ({ type, sat, str, num })),
    valueType(KFKeyMap, "KFKeyMap", (map) => ({ entries: new Map(map) })),
    valueType<KFSmoothedEpoch>(KFSmoothedEpoch, "KFSmoothedEpoch", (epoch) => ({
      ...filterEstimate(epoch),
      residuals: ordered(
        epoch.residuals.map(({ obsKey, prefit, postfit, sigma }) => ({ obsKey, prefit, postfit, sigma })),
      ),
    })),
    valueType(KFState, "KFState", filterState),
    valueType(KFMeas, "KFMeas", ({ time, obsKeys, layout, H, R, Y, innovations, residuals }) => ({
      time,
      obsKeys: ordered(obsKeys),
      keys: ordered(layout.keys),
      H,
      R,
      Y: ordered(Y),
      V: ordered(innovations),
      VV: residuals && ordered(residuals),
    })),
  ];
}
