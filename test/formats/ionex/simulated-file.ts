import { columns, labelled } from "../samples/text.ts";

/** A simulated IONEX file of 3 by 19 nodes, for one day of August 2024. A TEC value is 100 × row + column + hour. */
export function simulatedIonex(day = 22) {
  const epoch = (hour) => columns([2024, 8, day + Math.floor(hour / 24), hour % 24, 0, 0], 6);
  const map = (kind, index, hour) => [
    labelled(columns([index], 6), `START OF ${kind} MAP`),
    labelled(epoch(hour), "EPOCH OF CURRENT MAP"),
    ...[0, 1, 2].flatMap((row) => {
      const values = Array.from({ length: 19 }, (_, column) => (kind === "TEC" ? 100 * row + column + hour : 5));
      const heading = labelled(`  ${columns([60 - 60 * row, -180, 180, 20, 450], 6, 1)}`, "LAT/LON1/LON2/DLON/H");
      return [heading, columns(values.slice(0, 16), 5), columns(values.slice(16), 5)];
    }),
    labelled(columns([index], 6), `END OF ${kind} MAP`),
  ];
  return [
    labelled("     1.0            IONOSPHERE MAPS     GPS", "IONEX VERSION / TYPE"),
    labelled("Simulated", "COMMENT"),
    labelled(epoch(0), "EPOCH OF FIRST MAP"),
    labelled(epoch(24), "EPOCH OF LAST MAP"),
    labelled(" 86400", "INTERVAL"),
    labelled("     2", "# OF MAPS IN FILE"),
    labelled("  COSZ", "MAPPING FUNCTION"),
    labelled("  6371.0", "BASE RADIUS"),
    labelled("     2", "MAP DIMENSION"),
    labelled("   450.0 450.0   0.0", "HGT1 / HGT2 / DHGT"),
    labelled("    60.0 -60.0 -60.0", "LAT1 / LAT2 / DLAT"),
    labelled("  -180.0 180.0  20.0", "LON1 / LON2 / DLON"),
    labelled("", "END OF HEADER"),
    ...map("TEC", 1, 0),
    ...map("TEC", 2, 24),
    ...map("RMS", 2, 24),
    labelled("", "END OF FILE"),
    "",
  ].join("\n");
}
