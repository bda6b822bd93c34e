const binary = (value, width) => BigInt.asUintN(width, BigInt(value)).toString(2).padStart(width, "0");
const toBytes = (bits) => (bits.match(/.{1,8}/g) ?? []).map((byte) => Number.parseInt(byte.padEnd(8, "0"), 2));

/** A frame around [value, bits] fields. Its CRC-24Q is the remainder of a long division. */
export function frame(fields) {
  const payload = toBytes(fields.map(([value, width]) => binary(value, width)).join(""));
  const body = [0xd3, payload.length >> 8, payload.length & 255, ...payload];
  let remainder = body.reduce((sum, byte) => (sum << 8n) | BigInt(byte), 0n) << 24n;
  for (let shift = BigInt(8 * body.length - 1); shift >= 0n; shift--) {
    if (remainder >> (shift + 24n)) remainder ^= 0x1864cfbn << shift;
  }
  return [...body, ...toBytes(binary(remainder, 24))];
}

/** A simulated VTEC message. Each layer is [height in 10 km, degree, order, coefficients in 0.005 TECU]. */
export function vtecFrame(number, epoch, layers: [number, number, number, number[]][] = [[45, 1, 1, [4000, 0, 0, 0]]]) {
  return frame([
    ...(number === 4076
      ? [
          [4076, 12],
          [1, 3],
          [201, 8],
        ]
      : [[number, 12]]),
    ...[
      [epoch, 20],
      [6, 4],
      [0, 1],
      [3, 4],
      [258, 16],
      [2, 4],
      [30, 9],
      [layers.length - 1, 2],
    ],
    ...layers.flatMap(([height, degree, order, values]) => [
      [height, 8],
      [degree - 1, 4],
      [order - 1, 4],
      ...values.map((value) => [value, 16]),
    ]),
  ]);
}
