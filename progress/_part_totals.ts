// The state of concurrent parts, as a binary tree whose nodes are made on first use. An update
// recomputes one path, so it costs O(log count) and, unlike a running total, gathers no rounding
// error: when every part is at 1 the sum is exactly the count.

/** A summary of a run of parts. */
export interface PartTotals {
  /** The sum of their fractions. */
  sum?: number;
  /** The first non-empty label among the unfinished ones. */
  label?: string;
  left?: PartTotals;
  right?: PartTotals;
}

/** Records a report from part `index` of the `count` parts that `node` covers. */
export function recordPart(
  node: PartTotals,
  count: number,
  index: number,
  fraction: number,
  label: string,
): void {
  if (count > 1) {
    const half = Math.floor(count / 2);
    if (index < half) recordPart(node.left ??= {}, half, index, fraction, label);
    else recordPart(node.right ??= {}, count - half, index - half, fraction, label);
    node.sum = (node.left?.sum ?? 0) + (node.right?.sum ?? 0);
    node.label = node.left?.label || node.right?.label;
  } else {
    node.sum = fraction;
    node.label = fraction < 1 ? label : "";
  }
}
