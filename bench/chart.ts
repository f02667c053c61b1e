/** A chart of the ratios to z3-solver. */
import { median, round } from './report';

const bars: [label: string, ratios: number[]][] = [];

/** Adds a bar: how many times faster than z3-solver, in each round. */
export function plot(label: string, ratios: number[]): void {
  if (ratios.length > 0) bars.push([label, ratios]);
}

export function drawChart(): string {
  const [left, width, top, step] = [250, 440, 40, 26];
  const ticks = [0.5, 1, 2, 5, 10, 20, 50, 100];
  const x = (ratio: number): string => (left + (width * Math.log(2 * ratio)) / Math.log(200)).toFixed(1);
  const bottom = top + step * bars.length;
  const grid = ticks.map(
    (tick) =>
      `<path d="M${x(tick)} ${top}V${bottom}" stroke="${tick === 1 ? '#555' : '#ddd'}"/>` +
      `<text x="${x(tick)}" y="${bottom + 16}" text-anchor="middle">${tick}×</text>`,
  );
  const rows = bars.map(([label, ratios], i) => {
    const [y, value, most] = [top + step * (i + 0.5), median(ratios), Math.max(...ratios)];
    return (
      `<text x="${left - 8}" y="${y + 4}" text-anchor="end">${label}</text>` +
      `<path d="M${x(1)} ${y}H${x(value)}" stroke="#5b8def" stroke-width="16"/>` +
      `<path d="M${x(Math.min(...ratios))} ${y}H${x(most)}" stroke="#222"/>` +
      `<text x="${x(Math.max(most, 1))}" dx="6" y="${y + 4}">${round(value)}×</text>`
    );
  });
  const title = 'Times faster than z3-solver: median and range, on a log scale';
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="740" height="${bottom + 28}" font-family="sans-serif" font-size="13">`,
    `<title>${title}</title>`,
    '<rect width="100%" height="100%" fill="#fff"/>',
    `<text x="370" y="22" text-anchor="middle" font-weight="bold">${title}</text>`,
    ...grid,
    ...rows,
    '</svg>\n',
  ].join('\n');
}
