let stopped: number | undefined;

/**
 * The time in milliseconds, which stands still until the code now running has ended. What the page shows depends on how long
 * it has waited, and one drawing reads that many times: a refusal must not lapse between two of those readings.
 */
export function drawingTime() {
  if (stopped === undefined) queueMicrotask(() => (stopped = undefined));
  return (stopped ??= performance.now());
}
