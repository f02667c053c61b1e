import { Rational } from '../terms/values/rational';
import { Algebraic, Mapping } from '../terms/values/values';

/** A model's value with nothing in it that JSON would refuse or change. */
export function toJsonValue(value: unknown): unknown {
  if (typeof value === 'bigint') return Number.isSafeInteger(Number(value)) ? Number(value) : `${value}`;
  if (typeof value === 'number') return Object.is(value, -0) ? '-0' : Number.isFinite(value) ? value : `${value}`;
  if (typeof value !== 'object' || value === null) return value;
  if (value instanceof Rational) return value.toString();
  if (Array.isArray(value) || value instanceof Set) return Array.from(value, toJsonValue);
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, toJsonValue(item)]));
}

/** A text that is the same for equal values of one sort. */
export function canonical(value: unknown): string {
  const unordered =
    value instanceof Set
      ? [...value]
      : value instanceof Mapping
        ? [...value.entries, [value.default, value.formula]]
        : undefined;
  if (unordered) return `{${unordered.map(canonical).sort()}}`;
  if (typeof value !== 'object' || value === null || value instanceof Rational || value instanceof Algebraic)
    return JSON.stringify(toJsonValue(value) ?? null);
  return `[${Object.values(value).map(canonical)}]`;
}
