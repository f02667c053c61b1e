/** Medians, ratios and Markdown tables. */

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return ((sorted[(sorted.length - 1) >> 1] ?? Number.NaN) + (sorted[sorted.length >> 1] ?? Number.NaN)) / 2;
}

export const geometricMean = (values: readonly number[]): number =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);

export const round = (value: number): string => `${Number(value.toPrecision(3))}`;

export function duration(micros: readonly number[]): string {
  const value = median(micros);
  if (Number.isNaN(value)) return '';
  return value < 1 ? `${round(value * 1000)} ns` : value < 1000 ? `${round(value)} µs` : `${round(value / 1000)} ms`;
}

/** The median, then the least and the greatest. */
export function spread(values: readonly number[], unit = 'x'): string {
  if (values.length === 0) return '';
  return `${round(median(values))}${unit} (${round(Math.min(...values))}–${round(Math.max(...values))})`;
}

/** Round by round, since only figures taken together are comparable. A failed round is NaN and left out. */
export function ratios(top: readonly number[], bottom: readonly number[]): number[] {
  return top.map((value, i) => value / (bottom[i] ?? Number.NaN)).filter(Number.isFinite);
}

export function printTable(head: readonly string[], rows: readonly (readonly string[])[]): void {
  for (const cells of [head, head.map(() => '---'), ...rows]) console.log(`| ${cells.join(' | ')} |`);
  console.log();
}
