import { Vector3D } from "gnsskit/math";
import { SolidEarthTideDisplacement } from "gnsskit/models";
import { AbsoluteDate } from "gnsskit/time";

export default ({ date, position }) => ({
  displacement: new SolidEarthTideDisplacement()
    .displacement(AbsoluteDate.parse(date), Vector3D.fromArray(position))
    .toArray(),
});
