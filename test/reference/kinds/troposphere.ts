import { GeodeticPoint } from "gnsskit/frames";
import { GlobalMappingFunctionModel, MendesPavlisModel, NiellMappingFunctionModel } from "gnsskit/models";
import { AbsoluteDate } from "gnsskit/time";

export default ({ site, date, elevation, pressure, temperature, waterVaporPressure, wavelength }) => {
  const point = new GeodeticPoint(site[0], site[1], site[2]);
  const when = AbsoluteDate.parse(date);
  const tracking = { azimuth: 0, elevation, range: 2e7 };
  const weather = { pressure, temperature, waterVaporPressure };
  return {
    niell: new NiellMappingFunctionModel().mappingFactors(tracking, point, when),
    gmf: new GlobalMappingFunctionModel().mappingFactors(tracking, point, when),
    mendesPavlis: new MendesPavlisModel(wavelength).pathDelay(tracking, point, weather, [], when).delay,
  };
};
