// Made-up records in the layouts of CRD 1 and 2 and of SINEX 2.02.
export const CRD = `h1 CRD  1 2021  3  5  1
h2 TEST SITE  7001  5 13  3
h3 sphere      9207002 5986    22195 0 1
h4  1 2021  3  4 23 50  0 2021  3  5  0 20  0  0 0 0 0 1 0 2 0
c0 0  532.000 std la1 mcp ti1
c0 0 1064.000 ir la1 spad ti1
00 a comment
20   600.000  990.00 280.00  60. 0
20 85700.000 1000.00 290.00  40. 0
11 86000.123456789012     0.040000000001 std 2  120.0     94   57.0   0.183  -0.536      -1.0  15.67 0
11   300.500000000000      .0412500000000 ir 2  120.0     -1   -1.0  -1.000  -1.000      -1.0  -1.00 0
50 std   57.5   0.002   2.862   -1.0 0
h8
H1 CRD 2 2021 3 6 12
H2 OTHER 7002 19 01 4 na
H3 sphere 9207002 5986 22195 0 1 1
H4 0 2021 3 6 11 0 0 -1 -1 -1 -1 -1 -1 0 1 1 0 1 0 2 1
C0 0 846.000 red
20 39600.000 na na na 0
10 39610.25 0.05 red 1 2 0 0 na na
10 39610.26 0.07 red 0 1 0 0 na na
H8
H9
`;

const estimate = (type, code, solution, unit, value, epoch = "15:001:00000") =>
  `     1 ${type}   ${code}  A    ${solution} ${epoch} ${unit.padEnd(4)} 2 ${value.toExponential(14).toUpperCase().padStart(21)} 0.10000E-02`;

/** SOLUTION/ESTIMATE lines of one station. Velocity is in m/y. */
export const estimates = (code, solution, position, velocity = []) =>
  [
    ...position.map((value, i) => estimate(`STA${"XYZ"[i]}`, code, solution, "m", value)),
    ...velocity.map((value, i) => estimate(`VEL${"XYZ"[i]}`, code, solution, "m/y", value)),
  ].join("\n");

export const SINEX_HEADER = "%=SNX 2.02 XXX 21:001:00000 XXX 00:000:00000 00:000:00000 L 00015 2 X V";

export const SINEX = `${SINEX_HEADER}
+SITE/ID
*Code PT __DOMES__ T _STATION DESCRIPTION__ APPROX_LON_ APPROX_LAT_ _APP_H_
 7001  A 99999M001 L On the equator           0  0  0.0   0  0  0.0     0.0
-SITE/ID
+SITE/ECCENTRICITY
 7001  A    1 L 99:001:00000 20:366:86399 UNE   3.0000   0.2000   0.1000        70010512
 7001  A    1 L 21:001:00000 00:000:00000 UNE -19.6060-1499.991-3979.552        70010513
 7001  A    1 L 21:001:00000 00:000:00000 XYZ   1.0000   2.0000   3.0000        70010601
-SITE/ECCENTRICITY
+SOLUTION/EPOCHS
 7001  A    1 C 99:001:00000 18:100:00000 08:001:00000
 7001  A    2 C 18:200:43200 30:000:00000 20:001:00000
-SOLUTION/EPOCHS
+SOLUTION/APRIORI
${estimates("7001", 1, [6378000, 5, 5])}
-SOLUTION/APRIORI
+SOLUTION/ESTIMATE
${estimates("7001", 1, [6378137, 0, 0], [0.01, 0, 0])}
${estimates("7001", 2, [6378138, 0, 0], [0, 0, 0])}
${estimates("7002", 1, [0, -6378137, 0])}
    16 XPO    ---- --    1 15:001:00000 mas  2 0.300000000000000E+02 0.10000E-02
-SOLUTION/ESTIMATE
%ENDSNX
`;
