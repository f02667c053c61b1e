/** IEEE 754 encodings of any format, in exact integer arithmetic. */

/** `sbits` counts the hidden bit, as SMT-LIB does. */
export interface FloatFormat {
  readonly ebits: number;
  readonly sbits: number;
}

/** To nearest (ties to even, ties away), and towards +∞, −∞ and zero. */
export type RoundingMode = 'RNE' | 'RNA' | 'RTP' | 'RTN' | 'RTZ';

/** The three fields of an encoding; the exponent is biased and the hidden bit left out. */
export interface FloatFields {
  readonly negative: boolean;
  readonly exponent: bigint;
  readonly significand: bigint;
}

export const binary64: FloatFormat = { ebits: 11, sbits: 53 };

export const topExponent = ({ ebits }: FloatFormat): bigint => (1n << BigInt(ebits)) - 1n;

const biasOf = (format: FloatFormat): bigint => topExponent(format) >> 1n;
const hiddenBit = ({ sbits }: FloatFormat): bigint => 1n << BigInt(sbits - 1);
const bitLength = (value: bigint): bigint => BigInt(value.toString(2).length);

/** The fraction times 2^shift, as a fraction. */
function scaled(numerator: bigint, denominator: bigint, shift: bigint): [bigint, bigint] {
  return shift >= 0n ? [numerator << shift, denominator] : [numerator, denominator << -shift];
}

/** Rounds a fraction with a positive denominator. */
export function roundToFormat(
  numerator: bigint,
  denominator: bigint,
  format: FloatFormat,
  mode: RoundingMode,
): FloatFields {
  const negative = numerator < 0n;
  const magnitude = negative ? -numerator : numerator;
  if (magnitude === 0n) return { negative, exponent: 0n, significand: 0n };
  const bias = biasOf(format);
  const hidden = hiddenBit(format);

  let power = bitLength(magnitude) - bitLength(denominator);
  const [top, bottom] = scaled(magnitude, denominator, -power);
  if (top < bottom) power--;
  if (power < 1n - bias) power = 1n - bias;

  const [dividend, divisor] = scaled(magnitude, denominator, BigInt(format.sbits - 1) - power);
  const truncated = dividend / divisor;
  const twiceRest = (dividend % divisor) * 2n;
  const awayFromZero = mode === (negative ? 'RTN' : 'RTP');
  const nearest = mode === 'RNE' || mode === 'RNA';
  const tieGoesUp = mode === 'RNA' || truncated % 2n === 1n;
  const up = nearest ? twiceRest > divisor || (twiceRest === divisor && tieGoesUp) : awayFromZero && twiceRest > 0n;

  // Adding the hidden bit into the exponent field handles subnormals and carries alike.
  let bits = (power + bias - 1n) * hidden + truncated + (up ? 1n : 0n);
  const infinity = topExponent(format) * hidden;
  if (bits >= infinity) bits = nearest || awayFromZero ? infinity : infinity - 1n;
  return { negative, exponent: bits / hidden, significand: bits % hidden };
}

/** The exact value of a finite encoding, as a fraction that need not be in lowest terms. */
export function toFraction({ negative, exponent, significand }: FloatFields, format: FloatFormat): [bigint, bigint] {
  const digits = exponent === 0n ? significand : significand + hiddenBit(format);
  if (digits === 0n) return [0n, 1n];
  const power = (exponent === 0n ? 1n : exponent) - biasOf(format) - BigInt(format.sbits - 1);
  return scaled(negative ? -digits : digits, 1n, power);
}

export function splitBits(bits: bigint, format: FloatFormat): FloatFields {
  const above = bits >> BigInt(format.sbits - 1);
  const exponent = above & topExponent(format);
  return { negative: above !== exponent, exponent, significand: bits & (hiddenBit(format) - 1n) };
}

const view = new DataView(new ArrayBuffer(8));

export function encodeDouble(value: number): FloatFields {
  view.setFloat64(0, value);
  return splitBits(view.getBigUint64(0), binary64);
}

export function decodeDouble({ negative, exponent, significand }: FloatFields): number {
  view.setBigUint64(0, (BigInt(negative) << 63n) | (exponent << 52n) | significand);
  return view.getFloat64(0);
}
