// Our side of bench/peers/orekit/Calls.java, with the same inputs.
import {
  DateComponents,
  type EstimatedMeasurement,
  EstimatedModel,
  GNSSDate,
  GroundStation,
  IsotropicRadiationSingleCoefficient,
  KnockeRediffusedForceModel,
  NiellMappingFunctionModel,
  ObservableSatellite,
  OneAxisEllipsoid,
  Range,
  SpacecraftState,
  SsrVtecIonosphericModel,
  SUN,
  standardAtmosphere,
  TimeSpanEstimatedModel,
  TopocentricFrame,
  type TrackingCoordinates,
  TroposphericDelayModifier,
  Vector3D,
} from "gnsskit";
import { L1, loadContext, SITE, START, vtecMessage } from "./inputs.ts";
import { type Case, CHECKED_SECONDS } from "./timer.ts";

const POSITION = new Vector3D(1.2e7, 0.8e7, 2.2e7);
const VELOCITY = new Vector3D(-2200, 3100, 70);

export function week(): Case {
  const reference = new DateComponents(2020, 1, 1);
  const call = (i: number): number => {
    const galileo = new GNSSDate(new GNSSDate(i % 1024, i * 7, "GPS", reference).getDate(), "GALILEO");
    return galileo.getWeekNumber() * 604_800 + galileo.getSecondsInWeek();
  };
  return { call, answers: () => ({ seconds: CHECKED_SECONDS.map(call) }) };
}

export function tracking(data: string): Case {
  const { earth, gcrf } = loadContext(data);
  const site = new TopocentricFrame(earth, SITE, "site");
  const look = (i: number): TrackingCoordinates => site.getTrackingCoordinates(POSITION, gcrf, START.shiftedBy(i));
  return {
    call: (i) => {
      const { azimuth, elevation, range } = look(i);
      return azimuth + elevation + range;
    },
    answers: () => ({
      angles: CHECKED_SECONDS.map(look).flatMap(({ azimuth, elevation }) => [azimuth, elevation]),
      range: CHECKED_SECONDS.map((i) => look(i).range),
    }),
  };
}

export function troposphere(_: string, spans: number): Case {
  const span = (k: number): EstimatedModel => new EstimatedModel(new NiellMappingFunctionModel(), 2.4 + (k % 7) / 100);
  const model = TimeSpanEstimatedModel.withEqualSpans(span, START, START.shiftedBy(86_400), spans);
  const parameters = model.getParameters();
  const weather = standardAtmosphere(SITE.altitude);
  const call = (i: number): number =>
    model.pathDelay(
      { azimuth: 0, elevation: 0.1 + i * 1e-5, range: 2e7 },
      SITE,
      weather,
      parameters,
      START.shiftedBy(i),
    ).delay;
  return { call, answers: () => ({ delay: CHECKED_SECONDS.map(call) }) };
}

export function ssrVtec(data: string): Case {
  const { earth, itrf } = loadContext(data);
  const site = new TopocentricFrame(earth, SITE, "site");
  const delayOf = (ripple: number): Case["call"] => {
    const model = new SsrVtecIonosphericModel(earth, vtecMessage(ripple));
    return (i) => {
      const date = START.shiftedBy(i);
      const local = itrf.getTransformTo(site, date).transformPosition(POSITION.add(new Vector3D(i, 0, 0)));
      return model.pathDelay(Vector3D.ZERO, local, site, date, L1, []);
    };
  };
  // Orekit's Legendre functions are not normalised, so only a uniform layer can be compared.
  return { call: delayOf(0.01), answers: () => ({ delay: CHECKED_SECONDS.map(delayOf(0)) }) };
}

/** The pressure summed over 180,000 cells of the visible cap, at their centres. It shares no node with the model. */
function fluxOfFineCells(model: KnockeRediffusedForceModel, state: SpacecraftState): Vector3D {
  const [rings, sectors, radius] = [500, 360, 6_378_137];
  const sphere = new OneAxisEllipsoid(radius, 0, state.frame);
  const sun = SUN.getPosition(state.date, state.frame);
  const up = state.position.normalize();
  const east = Vector3D.PLUS_K.crossProduct(up).normalize();
  const north = up.crossProduct(east);
  const step = Math.acos(radius / state.position.getNorm()) / rings;
  let sum = Vector3D.ZERO;
  for (let ring = 0; ring < rings; ring++) {
    const area = ((2 * Math.PI) / sectors) * radius ** 2 * (Math.cos(ring * step) - Math.cos((ring + 1) * step));
    const angle = (ring + 0.5) * step;
    for (let sector = 0; sector < sectors; sector++) {
      const azimuth = (2 * Math.PI * sector) / sectors;
      const aside = east.scalarMultiply(Math.sin(azimuth)).add(north.scalarMultiply(Math.cos(azimuth)));
      const centre = up.scalarMultiply(radius * Math.cos(angle)).add(aside.scalarMultiply(radius * Math.sin(angle)));
      sum = sum.add(model.computeElementaryFlux(state, centre, sun, sphere, area));
    }
  }
  return sum;
}

export function knocke(): Case {
  const [area, reflectivity, mass] = [10, 1.5, 500];
  const model = new KnockeRediffusedForceModel(SUN, new IsotropicRadiationSingleCoefficient(area, reflectivity));
  const position = new Vector3D(5e6, 3e6, 4.186e6);
  const velocity = new Vector3D(-4000, 6200, 300);
  const stateAt = (i: number): SpacecraftState =>
    new SpacecraftState({ date: START.shiftedBy(i), position, velocity, mass });
  const relativeError = (state: SpacecraftState): number => {
    const fine = fluxOfFineCells(model, state).scalarMultiply((area * reflectivity) / mass);
    return model.acceleration(state, model.getParameters()).subtract(fine).getNorm() / fine.getNorm();
  };
  // Sunlit, over the terminator, and dark.
  const days = [0, 66, 180];
  return {
    call: (i) => model.acceleration(stateAt(i), model.getParameters()).x,
    answers: () => ({ error: days.map((day) => relativeError(stateAt(86_400 * day))) }),
  };
}

export function range(data: string): Case {
  const station = new GroundStation(new TopocentricFrame(loadContext(data).earth, SITE, "site"));
  const satellite = new ObservableSatellite(0);
  const delay = new TroposphericDelayModifier(new EstimatedModel(new NiellMappingFunctionModel(), 2.4));
  for (const driver of new Range(station, true, START, 0, 1, 1, satellite).getParametersDrivers()) {
    driver.setReferenceDate(START);
  }
  const estimate = (i: number): EstimatedMeasurement => {
    const date = START.shiftedBy(i);
    const measurement = new Range(station, true, date, 2e7, 1, 1, satellite);
    measurement.addModifier(delay);
    return measurement.estimate(0, 0, [new SpacecraftState({ date, position: POSITION, velocity: VELOCITY })]);
  };
  return {
    call: (i) => {
      const estimated = estimate(i);
      return estimated.getEstimatedValue()[0] + estimated.getStateDerivatives(0)[0][0];
    },
    answers: () => ({
      range: CHECKED_SECONDS.map((i) => estimate(i).getEstimatedValue()[0]),
      partials: CHECKED_SECONDS.flatMap((i) => estimate(i).getStateDerivatives(0)[0].slice(0, 3)),
    }),
  };
}
