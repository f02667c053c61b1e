import type { Rational } from '../terms/rational';
import { EXACT_WEIGHT } from '../text/script';

const PLACES = 40;

/** Z3 takes a weight as a decimal only. One that has to be rounded is also recorded exactly. */
export function softCommand(formula: string, weight: Rational, group: string | number | undefined): string {
  const { numerator, denominator } = weight;
  const places = PLACES + 2 * `${denominator}`.length;
  const scaled = (numerator < 0n ? -numerator : numerator) * 10n ** BigInt(places);
  const digits = `${scaled / denominator}`.padStart(places + 1, '0');
  const magnitude = `${digits.slice(0, -places)}.${digits.slice(-places)}`.replace(/\.?0*$/, '');
  const decimal = `${numerator < 0n ? '-' : ''}${magnitude}`;
  const note = scaled % denominator === 0n ? '' : `(set-info ${EXACT_WEIGHT} "${decimal} ${weight}")\n`;
  const id = group === undefined ? '' : ` :id |${`${group}`.replace(/[|\\%]/g, encodeURIComponent)}|`;
  return `${note}(assert-soft ${formula} :weight ${decimal}${id})`;
}
