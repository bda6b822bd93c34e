import { DataContext, GeodeticPoint, TopocentricFrame } from "gnsskit/frames";
import { Vector3D } from "gnsskit/math";
import { AbsoluteDate } from "gnsskit/time";

export default (input) => {
  const { earth, gcrf, eme2000, itrf } = DataContext.DEFAULT;
  const [latitude, longitude, height] = input.site;
  const site = new TopocentricFrame(earth, new GeodeticPoint(latitude, longitude, height), "site");
  const frame = { GCRF: gcrf, EME2000: eme2000, ITRF: itrf }[input.frame];
  const date = AbsoluteDate.parse(input.date);
  const position = Vector3D.fromArray(input.position);
  const { azimuth, elevation, distance, radius } = input;
  return {
    azimuth: site.getAzimuth(position, frame, date),
    elevation: site.getElevation(position, frame, date),
    range: site.getRange(position, frame, date),
    rangeRate: site.getRangeRate({ position, velocity: Vector3D.fromArray(input.velocity) }, frame, date),
    east: site.getEast().toArray(),
    north: site.getNorth().toArray(),
    zenith: site.getZenith().toArray(),
    pointAtDistance: earth.toCartesian(site.pointAtDistance(azimuth, elevation, distance)).toArray(),
    limitVisibilityPoint: earth.toCartesian(site.computeLimitVisibilityPoint(radius, azimuth, elevation)).toArray(),
  };
};
