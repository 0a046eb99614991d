/** Saved data cannot be read, or passes a limit. The message says where and why. */
export class FormatError extends Error {
  /** Always `"FormatError"`. */
  override readonly name = "FormatError";
  /** Where in a JSON document the fault is, such as `$.members[0].value.bounds`. */
  readonly path: string | undefined;
  /** Where in a binary file the fault is, in bytes from its start. */
  readonly offset: number | undefined;

  /** `message` is shown as it is, so it should name the place too. */
  constructor(message: string, options: { path?: string; offset?: number; cause?: unknown } = {}) {
    super(message, "cause" in options ? { cause: options.cause } : undefined);
    this.path = options.path;
    this.offset = options.offset;
  }
}
