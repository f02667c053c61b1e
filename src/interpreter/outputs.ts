/** Reads what an interpreter prints for a model, a core and statistics. */
import { toJsonValue } from '../models/json';
import { partsOf, type Span, textOf } from '../smtlib/syntax/commands';
import { Rational, toRational } from '../terms/values/rational';
import type { ScriptValue } from './results';

function itemsIn(output: string): Span[] {
  const start = output.indexOf('(');
  return output.startsWith('(error', start) ? [] : partsOf(output, { start, end: output.length });
}

function numberIn(text: string, span: Span): Rational | undefined {
  const word = textOf(text, span);
  if (/^\d+(\.\d+)?$/.test(word)) return toRational(word);
  if (!/^\([-/] /.test(word)) return undefined;
  const [a, b] = partsOf(text, span)
    .slice(1)
    .map((part) => numberIn(text, part));
  if (word[1] === '-') return a && new Rational(-a.numerator, a.denominator);
  return a && b && b.numerator !== 0n
    ? new Rational(a.numerator * b.denominator, a.denominator * b.numerator)
    : undefined;
}

function valueIn(text: string, sort: string, span: Span): ScriptValue {
  const word = text.slice(span.start, span.end);
  if (word === 'true' || word === 'false') return word === 'true';
  if (/^#[xb]/.test(word)) return toJsonValue(BigInt(`0${word.slice(1)}`)) as ScriptValue;
  if (word.startsWith('"')) {
    const characters = word.slice(1, -1).replaceAll('""', '"');
    return characters.replace(/\\u\{([\da-f]{1,5})\}/gi, (_, point) =>
      String.fromCodePoint(Number.parseInt(point, 16)),
    );
  }
  const number = numberIn(text, span);
  return number ? (toJsonValue(sort === 'Int' ? number.numerator : number) as ScriptValue) : word;
}

export function readModel(output: string): Record<string, ScriptValue> {
  const entries = itemsIn(output).flatMap((item) => {
    const [head, name, params, sort, body] = partsOf(output, item);
    if (textOf(output, head) !== 'define-fun' || !body) return [];
    const value =
      partsOf(output, params).length === 0
        ? valueIn(output, textOf(output, sort), body)
        : `(lambda ${textOf(output, params)} ${output.slice(body.start, body.end)})`;
    return [[textOf(output, name), value] as const];
  });
  return Object.fromEntries(entries);
}

export function readList(output: string): string[] {
  return itemsIn(output).map((item) => textOf(output, item));
}

export function readStatistics(output: string): Record<string, number> {
  return Object.fromEntries(
    Array.from(output.matchAll(/:(\S+)\s+([\d.]+)/g), ([, key, value]) => [key, Number(value)]),
  );
}
