// One small simulated file of every format and version, with its reader.
import * as formats from "gnsskit/formats";
import { antennaLines, antexText } from "../antex/simulated-antex.ts";
import { simulatedIonex } from "../ionex/simulated-file.ts";
import { GLONASS_NUMBERS, keplerianNumbers, navigationText, recordLines } from "../navigation/simulated-navigation.ts";
import { vtecFrame } from "../rtcm/simulated-frames.ts";
import { compactSample, rinexSample, simulatedEpochs } from "./observations.ts";
import { clockSample, leapSecondDatSample, leapSecondListSample, sp3Sample } from "./products.ts";
import { labelled } from "./text.ts";

const FINALS = `\
20 620 59020.00 I  0.100000 0.000020  0.400000 0.000020  I-0.2000000 0.0000090  1.0000 0.0030  I     0.100    0.070    -0.200    0.070  0.110000  0.410000 -0.2100000     0.150    -0.250
20 621 59021.00 I -0.120000 0.000020  0.420000 0.000020  I-0.2200000 0.0000090  1.0000 0.0030  P     0.300    0.070    -0.400    0.070
20 622 59022.00 P  0.130000 0.000600  0.430000 0.000400  P-0.2300000 0.0001000                 P     0.500    0.128    -0.600    0.160
20 623 59023.00
`;

const C04 = `\
   Simulated EOP (IERS) 14 C04 TIME SERIES
  Date  MJD  x  y  UT1-UTC  LOD  dX  dY
2020   6  20  59020   0.100000   0.400000 -0.2000000  0.0010000   0.000150  -0.000250   0.000050   0.000050  0.0000100  0.0000100   0.000050   0.000050
2020   6  21  59021   0.110000   0.410000 -0.2010000  0.0010000   0.000160  -0.000260   0.000050   0.000050  0.0000100  0.0000100   0.000050   0.000050
`;

const ICGEM = `\
Simulated field
begin_of_head
product_type            gravity_field
modelname               TEST
earth_gravity_constant  3.986004415E+14
radius                  6.378136300E+06
max_degree              2
tide_system             tide_free
end_of_head
gfc   0 0  1.000000E+00  0.000000E+00
gfct  2 0 -4.841650E-04  0.000000E+00 1.0E-12 0.0E+00 20050101
trnd  2 0 -1.200000E-11  0.000000E+00 1.0E-13 0.0E+00
acos  2 0  4.100000E-11  0.000000E+00 1.0E-13 0.0E+00 1.0
gfc   2 1 -2.800000E-10  1.400000E-09
gfc   2 2  2.439300E-06 -1.400200E-06
`;

const CRD = `\
h1 CRD 2 2020 6 25 3
00 Simulated
h2 SITE 9999 1 1 4 NETWORK
h3 target 1234501 1234 12345 0 1 1
h4 1 2020 6 25 1 0 0 2020 6 25 1 10 0 0 0 0 0 1 0 2 0
c0 0 532.000 std
20 3600.000 1000.50 290.10 55.0 0
11 3610.000000000000 0.045000000001 std 2 120.0 100 50.0 0.1 -0.5 -1.0 5.0 0 0.0
11 3730.000000000000 0.044000000002 std 2 120.0 110 51.0 0.1 -0.5 -1.0 5.0 0 0.0
h8
h9
`;

const SINEX = `\
%=SNX 2.02 SIM 20:177:00000 SIM 10:001:00000 20:177:00000 C 00003 2 X
* Simulated
+SITE/ID
 9999  A 12345M001 L Site                    10  0  0.0  50  0  0.0   100.0
-SITE/ID
+SITE/ECCENTRICITY
 9999  A    1 L 10:001:00000 00:000:00000 UNE   3.1000   0.0100  -0.0200
-SITE/ECCENTRICITY
+SOLUTION/EPOCHS
 9999  A    1 C 10:001:00000 20:177:00000 15:001:00000
-SOLUTION/EPOCHS
+SOLUTION/ESTIMATE
     1 STAX   9999  A    1 10:001:00000 m    2 0.400000010000000E+07 0.10000E-02
     2 STAY   9999  A    1 10:001:00000 m    2 0.100000020000000E+07 0.10000E-02
     3 STAZ   9999  A    1 10:001:00000 m    2 -.480000030000000E+07 0.10000E-02
-SOLUTION/ESTIMATE
%ENDSNX
`;

const header = [labelled("Simulated", "COMMENT")];
const gps = (start, indent = 4) => recordLines(start, keplerianNumbers(), indent);
const glonass = recordLines("R03 2021 03 04 02 15 00", GLONASS_NUMBERS);
const NAVIGATION = {
  2: navigationText("2.11", [...gps(" 5 21  3  4  2  0  0.0", 3), ...gps(" 6 21  3  4  2  0  0.0", 3)], { header }),
  3: navigationText("3.04", [...gps("G05 2021 03 04 02 00 00"), ...glonass], { header }),
  4: navigationText(
    "4.00",
    ["> EPH G05 LNAV", ...gps("G05 2021 03 04 02 00 00"), "> EPH G06 LNAV", ...gps("G06 2021 03 04 02 00 00")],
    { header },
  ),
};

const ANTEX = antexText([
  header,
  antennaLines(
    "BLOCK IIF",
    "G01",
    {
      G01: [
        [394, 0, 1500],
        [1, 2, 3],
      ],
    },
    { validity: ["  2011     7    16     0     0    0.0000000"] },
  ),
  antennaLines(
    "SIMANT1.00      DOME",
    "",
    { G01: [[1, -2, 90]] },
    {
      byAzimuth: [
        [0, 1, 2],
        [0, 2, 4],
        [0, 1, 2],
      ],
    },
  ),
]);

const event = { flag: 4, lines: [labelled("An event", "COMMENT")] };
const RECORDS = simulatedEpochs({ count: 4 }).toSpliced(2, 0, event);

function readAllObservations(input, options) {
  const file = formats.readObservations(input, options);
  return { records: [...file.records()], header: file.header, warnings: file.warnings };
}

/** Interpolating too shows that whatever was accepted can be used. */
function readAndUseSp3(input, options) {
  const file = formats.readSp3(input, options);
  const states = [...file.satellites.values()].flatMap(({ ephemeris }) =>
    ephemeris.getArcs().map(({ start }) => ephemeris.getPVCoordinates(start.shiftedBy(0.5))),
  );
  return { ...file, states };
}

/**
 * `recordStart` marks the formats with no closing line or count, and matches the start of a record: a file that stops
 * just before one is a valid shorter file. `counts` are those that `inspectFile` must give.
 */
const sample = (name, format, read, content, counts, recordStart = undefined) => ({
  name,
  format,
  read,
  content,
  counts,
  recordStart,
});
const observations = (name, text) =>
  sample(name, "rinex-observation", readAllObservations, text, {
    epochs: 4,
    satellites: 2,
    observations: 38,
    events: 1,
  });
const navigation = (version, recordStart) =>
  sample(
    `navigation ${version}`,
    "rinex-navigation",
    formats.readNavigation,
    NAVIGATION[version],
    { satellites: 2, records: 2 },
    recordStart,
  );
const clock = (version) =>
  sample(
    `clock ${version}`,
    "rinex-clock",
    formats.readClock,
    clockSample({ version, count: 2 }),
    { epochs: 2, satellites: 2, stations: 1 },
    /^A[RS] /,
  );

export const TEXT_SAMPLES = [
  sample("SP3", "sp3", readAndUseSp3, sp3Sample({ count: 10, ids: ["G01"], velocityUnit: 0.1 }), {
    epochs: 10,
    satellites: 1,
  }),
  clock(3),
  clock(3.04),
  observations("RINEX 2", rinexSample(2.11, RECORDS)),
  observations("RINEX 3", rinexSample(3.05, RECORDS)),
  observations("compact RINEX 1", compactSample(2.11, RECORDS)),
  observations("compact RINEX 3", compactSample(3.05, RECORDS)),
  navigation(2, /^ 6 21/),
  navigation(3, /^R03/),
  navigation(4, /^> EPH/),
  sample("ANTEX", "antex", formats.readAntex, ANTEX, { antennas: 2, satelliteAntennas: 1 }, /^ {60}START OF ANTENNA/),
  sample("IONEX", "ionex", formats.readIonex, simulatedIonex(), { epochs: 2 }),
  sample(
    "finals2000A",
    "earth-orientation",
    formats.readEarthOrientation,
    FINALS,
    { epochs: 3, predictions: 1 },
    /^20 6/,
  ),
  sample("C04", "earth-orientation", formats.readEarthOrientation, C04, { epochs: 2 }, /^2020/),
  sample("Leap_Second.dat", "leap-seconds", formats.readLeapSeconds, leapSecondDatSample(), { leapSeconds: 27 }),
  sample("leap-seconds.list", "leap-seconds", formats.readLeapSeconds, leapSecondListSample(), { leapSeconds: 27 }),
  sample("ICGEM", "icgem", formats.readIcgem, ICGEM, { degree: 2 }),
  sample("CRD", "crd", formats.readCrd, CRD, { passes: 1, ranges: 2, stations: 1 }),
  sample("SINEX", "sinex", formats.readSinex, SINEX, { stations: 1, solutions: 1, eccentricities: 1 }),
];

const STREAM = Uint8Array.from([...vtecFrame(4076, 1000), ...vtecFrame(1264, 1060)]);

export const SAMPLES = [
  ...TEXT_SAMPLES,
  sample("RTCM 3", "rtcm3", formats.readRtcm, STREAM, { messages: 2, vtecMessages: 2 }),
];
