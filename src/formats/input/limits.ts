/** What the readers accept. Past any of these, they throw `LIMIT_EXCEEDED`. */
export interface FileLimits {
  /** Decompressed bytes of a file that is read whole. `ReadOptions.maxBytes` replaces it. */
  readonly bytes: number;
  /** Decompressed bytes of an observation file, which is read epoch by epoch. `ReadOptions.maxBytes` replaces it. */
  readonly streamedBytes: number;
  /** Bytes out for each byte in, beyond the first 32 MiB. */
  readonly compressionRatio: number;
  readonly compressionLayers: number;
  /** Bytes in a line. */
  readonly lineLength: number;
  /** Lines in the header of a RINEX file. */
  readonly headerLines: number;
  /** Epochs that a header may declare. */
  readonly epochs: number;
}

/** The limits of every reader. */
export const FILE_LIMITS: FileLimits = {
  bytes: 2 ** 30,
  streamedBytes: 2 ** 36,
  compressionRatio: 250,
  compressionLayers: 3,
  lineLength: 65_536,
  headerLines: 100_000,
  epochs: 5_000_000,
};
