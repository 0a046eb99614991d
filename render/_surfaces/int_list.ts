/** A growing list of 32-bit integers, whose room is kept when it is emptied. */
export class IntList {
  data: Int32Array = new Int32Array(256);
  length = 0;

  /** Makes room for `count` more, and returns the array to write them to. */
  reserve(count: number): Int32Array {
    if (this.length + count > this.data.length) {
      const larger = new Int32Array(2 * (this.length + count));
      larger.set(this.data);
      this.data = larger;
    }
    return this.data;
  }

  /** The contents, good until the list is next changed. */
  view(): Int32Array {
    return this.data.subarray(0, this.length);
  }
}
