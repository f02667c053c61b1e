/** Arithmetic on Reals that are all converted Ints is done on the Ints, where backends know more ways to solve it. */
import type { Builder } from './builder';
import type { Application, Rule } from './lowering';
import type { Node } from './nodes';

/** They give the same on Ints as on Reals. A power does if its exponent is a natural number. */
const exactOnIntegers = /^([-+*^=]|[<>]=?|distinct|abs|if|to_int)$/;

const isWholeNumeral = ({ op, text }: Node): boolean => op === 'numeral' && !text.includes('/');

const isConverted = ({ op, args }: Node): boolean => op === 'to_real' && args[0]?.type.kind === 'int';

function fitsIntegers(name: string, { args }: Application): boolean {
  if (!args.some(isConverted)) return false;
  const last = args.at(-1) as Node;
  if (name === '^' && (last.op !== 'numeral' || last.text.startsWith('-'))) return false;
  return args.every((arg) => arg.type.kind !== 'real' || isConverted(arg) || isWholeNumeral(arg));
}

function asInteger(build: Builder, node: Node): Node {
  if (node.type.kind !== 'real') return node;
  return isConverted(node) ? (node.args[0] as Node) : build.numeral(build.types.int, node.text);
}

/** The rule for Z3's operator `name`, with conversions moved from the operands to the result. */
export function preferringIntegers(name: string, rule: Rule): Rule {
  if (!exactOnIntegers.test(name)) return rule;
  return (build, application) => {
    if (!fitsIntegers(name, application)) return rule(build, application);
    const { type, params } = application;
    const args = application.args.map((arg) => asInteger(build, arg));
    if (name === 'to_int') return args[0] as Node;
    if (type.kind !== 'real') return rule(build, { type, args, params });
    const result = rule(build, { type: build.types.int, args, params });
    return result.op === 'numeral' ? build.numeral(type, result.text) : build.node('to_real', type, [result]);
  };
}
