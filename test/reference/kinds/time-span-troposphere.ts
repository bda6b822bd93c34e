import { GeodeticPoint } from "gnsskit/frames";
import { EstimatedModel, NiellMappingFunctionModel, standardAtmosphere, TimeSpanEstimatedModel } from "gnsskit/models";
import { AbsoluteDate } from "gnsskit/time";

export default ({ site, elevation, hydrostaticZenithDelay, totalZenithDelay, add, dates }) => {
  const span = (total) =>
    new EstimatedModel(new NiellMappingFunctionModel(), total, { hydrostatic: hydrostaticZenithDelay });
  const model = new TimeSpanEstimatedModel(span(totalZenithDelay));
  for (const entry of add) {
    const date = AbsoluteDate.parse(entry.date);
    if (entry.valid === "before") model.addTroposphericModelValidBefore(span(entry.totalZenithDelay), date);
    else model.addTroposphericModelValidAfter(span(entry.totalZenithDelay), date);
  }
  const point = new GeodeticPoint(site[0], site[1], site[2]);
  const weather = standardAtmosphere(point.altitude);
  const tracking = { azimuth: 0, elevation, range: 2e7 };
  return {
    delays: dates.map(
      (date) => model.pathDelay(tracking, point, weather, model.getParameters(), AbsoluteDate.parse(date)).delay,
    ),
    driverValues: model.getParametersDrivers().map((driver) => driver.getValue()),
  };
};
