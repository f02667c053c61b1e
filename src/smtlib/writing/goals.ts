/** The commands of an Optimize. A `set-info` before one says what the command itself cannot. */
import type { Rational } from '../../terms/values/rational';
import { noteCommand } from '../syntax/notes';

const PLACES = 40;

/** `signedBits` is the width of a bit-vector in signed order, and otherwise 0. */
export function objectiveCommand(direction: 'minimize' | 'maximize', term: string, signedBits: number): string {
  if (signedBits === 0) return `(${direction} ${term})`;
  // Flipping the sign bit turns the signed order into the unsigned one.
  const signBit = `(_ bv${1n << BigInt(signedBits - 1)} ${signedBits})`;
  return `${noteCommand(':signed-objective', signedBits)}\n(${direction} (bvxor ${term} ${signBit}))`;
}

/** Z3 takes a weight as a decimal only, and a group as a symbol. */
export function softCommand(formula: string, weight: Rational, group: string | number | undefined): string {
  const { numerator, denominator } = weight;
  const places = PLACES + 2 * `${denominator}`.length;
  const scaled = (numerator < 0n ? -numerator : numerator) * 10n ** BigInt(places);
  const digits = `${scaled / denominator}`.padStart(places + 1, '0');
  const magnitude = `${digits.slice(0, -places)}.${digits.slice(-places)}`.replace(/\.?0*$/, '');
  const decimal = `${numerator < 0n ? '-' : ''}${magnitude}`;
  // No two groups get the same symbol, since a name's own % is escaped.
  const id = typeof group === 'number' ? `%#${group}` : group?.replace(/[|\\%\0-\x1f\x7f\ufffd]/g, encodeURIComponent);
  return [
    ...(scaled % denominator === 0n ? [] : [`(set-info :exact-weight "${decimal} ${weight}")`]),
    ...(group === undefined || id === group ? [] : [noteCommand(':original-group', group)]),
    `(assert-soft ${formula} :weight ${decimal}${id === undefined ? '' : ` :id |${id}|`})`,
  ].join('\n');
}
