/** What the threads that write to InfluxDB know together. It is shared memory, which crosses threads as it is. */
export interface InfluxTally {
  /** Its one element counts the points that were set aside. */
  readonly refused: Int32Array;
  /** Its one element is 1 once any point was stored. */
  readonly hasStoredAny: Int32Array;
}

export function newInfluxTally(): InfluxTally {
  const shared = (): Int32Array => new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  return { refused: shared(), hasStoredAny: shared() };
}
