import { KFMeas, KFMeasEntry, KFState } from "gnsskit/estimation";
import { AbsoluteDate } from "gnsskit/time";

const key = (str) => ({ str });
const camelCase = (options = {}) =>
  Object.fromEntries(
    Object.entries(options).map(([name, value]) => [name.replace(/_(.)/g, (_, c) => c.toUpperCase()), value]),
  );

function toMeas(filter, measurements = []) {
  const entries = measurements.map(({ design, value, variance = 0, noise = [] }) => {
    const entry = new KFMeasEntry(filter).setValue(value).setNoise(variance);
    for (const [name, coefficient] of Object.entries(design)) entry.addDsgnEntry(key(name), coefficient);
    for (const element of noise) entry.addNoiseEntry(key(element.key), element.coefficient, element.variance);
    return entry;
  });
  return new KFMeas(filter, entries);
}

export default ({ options, epochs, report }) => {
  const filter = new KFState({
    prefitOpts: camelCase(options.prefitOpts),
    postfitOpts: camelCase(options.postfitOpts),
    chiSquareTest: { enable: true },
    rtsBasename: options.rts_lag === undefined ? "" : "case",
    rtsLag: options.rts_lag,
  });
  const innovChiSquare = [];
  const rejected = [];
  if (options.deweightFactor !== undefined) {
    filter.measRejectCallbacks.push(({ kfMeas, measIndex }) => {
      kfMeas.deweight(measIndex, options.deweightFactor);
      rejected.push([innovChiSquare.length, measIndex]);
      return true;
    });
  }
  for (const { time, remove = [], add = [], rates = [], accelerators = [], leastSquares, measurements } of epochs) {
    for (const name of remove) filter.removeState(key(name));
    for (const { key: name, ...initial } of add) filter.addKFState(key(name), initial);
    for (const { integral, rate, value } of rates) filter.setKFTransRate(key(integral), key(rate), value);
    for (const { element, dot, dotDot, value } of accelerators)
      filter.setAccelerator(key(element), key(dot), key(dotDot), value);
    filter.stateTransition(AbsoluteDate.GPS_EPOCH.shiftedBy(time));
    if (leastSquares) {
      filter.leastSquareInitStates(toMeas(filter, leastSquares.measurements), { initCovars: leastSquares.initCovars });
    }
    innovChiSquare.push(filter.filterKalman(toMeas(filter, measurements)).chiSquare.chi);
  }

  const keys = report.keys.map(key);
  const outputs = {
    x: keys.map((name) => filter.getKFValue(name).value),
    P: keys.map((row) => keys.map((column) => filter.getCovariance(row, column))),
    innovChiSquare,
    rejected,
  };
  if (!options.rts_lag) return outputs;
  const smoothed = [...filter.smooth()];
  const [first, middle] = [report.first, report.middle].map((at) =>
    at.keys.map((name) => smoothed[at.epoch].getKFValue(key(name))),
  );
  return {
    ...outputs,
    smoothedFirstX: first.map(({ value }) => value),
    smoothedFirstVar: first.map(({ variance }) => variance),
    smoothedMiddleX: middle.map(({ value }) => value),
    smoothedMiddleVar: middle.map(({ variance }) => variance),
  };
};
