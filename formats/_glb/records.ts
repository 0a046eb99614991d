const PAGE_BITS = 9, PAGE_SIZE = 1 << PAGE_BITS;

/**
 * Millions of records of a few numbers each, in pages, so that growing copies nothing. Numbers are
 * 32-bit floats, which hold integers up to 2^24.
 */
export class Records {
  count = 0;
  readonly #length: number;
  readonly #pages: Float32Array[] = [];

  /** `length` is how many numbers a record has. */
  constructor(length: number) {
    this.#length = length;
  }

  /** Adds a record of zeros, and returns its number. */
  add(): number {
    if (this.count % PAGE_SIZE === 0) this.#pages.push(new Float32Array(PAGE_SIZE * this.#length));
    return this.count++;
  }

  /** The array that holds a record. */
  page(record: number): Float32Array {
    return this.#pages[record >> PAGE_BITS];
  }

  /** Where in its page a record starts. */
  offset(record: number): number {
    return (record & PAGE_SIZE - 1) * this.#length;
  }

  get(record: number, field: number): number {
    return this.page(record)[this.offset(record) + field];
  }

  set(record: number, field: number, value: number): void {
    this.page(record)[this.offset(record) + field] = value;
  }
}
