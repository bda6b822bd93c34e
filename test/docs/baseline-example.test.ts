import { AbsoluteDate, DEGREE, GeodeticPoint, pathDelay } from "gnsskit";
import { VitestBaseliner } from "gnsskit/baseline";
import { it } from "vitest";

const baseliner = new VitestBaseliner({ significantDigits: 11 });

it("keeps its delays", () => {
  const site = GeodeticPoint.fromDegrees(48.1, 11.6, 520);
  const date = AbsoluteDate.parse("2024-03-24T08:25:00Z");
  const rows = [5, 30, 90].map((degrees) => ({ degrees, delay: pathDelay(site, date, 0, degrees * DEGREE).total }));
  baseliner.check([rows]);
});
