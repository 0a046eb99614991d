/** The default clock, in milliseconds. */
export const performanceNow = (): number => performance.now();
