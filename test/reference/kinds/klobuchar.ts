import { GeodeticPoint } from "gnsskit/frames";
import { KlobucharIonoModel, pathDelay } from "gnsskit/models";
import { AbsoluteDate } from "gnsskit/time";

export default ({ alpha, beta, site, date, azimuth, elevation, frequency }) => {
  const point = new GeodeticPoint(site[0], site[1], site[2]);
  const ionosphere = new KlobucharIonoModel(alpha, beta);
  return {
    delay: pathDelay(point, AbsoluteDate.parse(date), azimuth, elevation, frequency, { ionosphere }).ionosphere,
  };
};
