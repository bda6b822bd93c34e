// The calculations that the project baselines. `factor` multiplies one constant of each model.
import { MOON, SUN } from "gnsskit/bodies";
import { KFMeas, KFMeasEntry, KFState } from "gnsskit/estimation";
import { GravityField, HarmonicGravity, ThirdBodyAttraction } from "gnsskit/forces";
import { GeodeticPoint } from "gnsskit/frames";
import { DEGREE, Vector3D } from "gnsskit/math";
import { EstimatedModel, GlobalMappingFunctionModel, SaastamoinenModel, standardAtmosphere } from "gnsskit/models";
import { SpacecraftState } from "gnsskit/orbits";
import { NumericalPropagator } from "gnsskit/propagation";
import { AbsoluteDate } from "gnsskit/time";

const EPOCH = AbsoluteDate.parse("2020-06-25T12:00:00 GPS");

/** Tropospheric delays (m) by elevation. The constant is the estimated model's zenith delay. */
export function delayTable(factor = 1) {
  const site = GeodeticPoint.fromDegrees(55.5, 8.5, 60);
  const weather = standardAtmosphere(site.altitude);
  const [saastamoinen, estimated] = [
    new SaastamoinenModel(),
    new EstimatedModel(new GlobalMappingFunctionModel(), 2.4 * factor),
  ];
  const rows = [3, 5, 10, 20, 45, 90].map((degrees) => {
    const tracking = { azimuth: 1, elevation: degrees * DEGREE, range: 2e7 };
    const delay = (model) => model.pathDelay(tracking, site, weather, model.getParameters(), EPOCH).delay;
    return { degrees, saastamoinenNiell: delay(saastamoinen), estimatedGmf: delay(estimated) };
  });
  return [rows];
}

/** Twenty minutes of a low orbit under gravity to degree 8, the Sun and the Moon. The constant is C20. */
export function propagation(factor = 1) {
  const egm96 = GravityField.egm96(8);
  const terms = [{ degree: 2, order: 0, cosine: egm96.getCoefficients(2, 0).cosine * (factor - 1), sine: 0 }];
  for (let degree = 2; degree <= 8; degree++) {
    for (let order = 0; order <= degree; order++)
      terms.push({ degree, order, ...egm96.getCoefficients(degree, order) });
  }
  const field = new GravityField({ mu: egm96.mu, radius: egm96.radius, degree: 8, terms });
  const gravity = new HarmonicGravity(field);
  const forces = [gravity, new ThirdBodyAttraction(SUN), new ThirdBodyAttraction(MOON)];
  const initial = new SpacecraftState({
    date: EPOCH,
    position: new Vector3D(6.5e6, -2e6, 2e6),
    velocity: new Vector3D(500, 6000, 4400),
  });
  const propagator = new NumericalPropagator(initial, { forces, tolerance: 1e-9 });
  // In so short an arc, a small change in a force shows in the acceleration long before it does in the position.
  const rows = [600, 1200].map((seconds) => {
    const state = propagator.propagate(EPOCH.shiftedBy(seconds));
    const acceleration = gravity.acceleration(state, gravity.getParameters());
    return { seconds, position: state.position, velocity: state.velocity, acceleration };
  });
  return [rows];
}

/** A clock and a zenith delay from simulated ranges to three satellites. The constant is the clock's process noise. */
export function filterRun(factor = 1) {
  const filter = new KFState();
  const [clock, troposphere] = [{ type: "REC_CLOCK" }, { type: "TROP" }];
  const rows = [0, 1, 2, 3, 4, 5].map((epoch) => {
    const entries = [1.1, 2, 5.5].map((mapping, i) => {
      const noise = 0.05 * (((7 * epoch + 3 * i) % 5) - 2);
      return new KFMeasEntry(filter, { type: "CODE_MEAS", sat: `G0${i + 1}` })
        .addDsgnEntry(clock, 1, { x: 10, P: 4, Q: 1e-3 * factor })
        .addDsgnEntry(troposphere, mapping, { x: 2.3, P: 0.04, Q: 1e-6, tau: 3600, mu: 2.3 })
        .setValue(10.5 + 0.1 * epoch + 2.4 * mapping + noise)
        .setNoise(0.09);
    });
    const date = EPOCH.shiftedBy(30 * epoch);
    filter.stateTransition(date);
    filter.filterKalman(new KFMeas(filter, entries, date));
    const [, clockValue, delay] = filter.x;
    return { epoch, clock: clockValue, delay, clockVariance: filter.getCovariance(clock, clock) };
  });
  return [rows, filter.P];
}
