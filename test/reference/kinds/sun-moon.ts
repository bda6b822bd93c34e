import { MOON, SUN } from "gnsskit/bodies";
import { Frame } from "gnsskit/frames";
import { AbsoluteDate } from "gnsskit/time";

export default (input) => {
  const date = AbsoluteDate.parse(input.date);
  return { sun: SUN.getPosition(date, Frame.GCRF).toArray(), moon: MOON.getPosition(date, Frame.GCRF).toArray() };
};
