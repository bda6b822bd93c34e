import { readRtcm } from "gnsskit/formats";
import { DataContext, GeodeticPoint, TopocentricFrame } from "gnsskit/frames";
import { Vector3D } from "gnsskit/math";
import { SsrVtecIonosphericModel } from "gnsskit/models";
import { AbsoluteDate } from "gnsskit/time";

export default ({ message, queries }, read) => {
  const { earth } = DataContext.DEFAULT;
  const vtec = message.file === undefined ? message : readRtcm(read(message.file)).messages[message.index];
  const model = new SsrVtecIonosphericModel(earth, vtec);
  const delays = queries.map(({ site, localP2, date, frequency }) => {
    const frame = new TopocentricFrame(earth, new GeodeticPoint(site[0], site[1], site[2]));
    return model.pathDelay(Vector3D.ZERO, Vector3D.fromArray(localP2), frame, AbsoluteDate.parse(date), frequency, []);
  });
  return { epoch: vtec.epoch, delays };
};
