import { readIcgem } from "gnsskit/formats";
import { Vector3D } from "gnsskit/math";
import { AbsoluteDate } from "gnsskit/time";

export default ({ field: name, degree, order, position, date }, read) => {
  const { field } = readIcgem(read(name), { degree, order });
  return { acceleration: field.acceleration(Vector3D.fromArray(position), date && AbsoluteDate.parse(date)).toArray() };
};
