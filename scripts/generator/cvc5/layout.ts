import type { HeaderLayout } from '../c-header';

export const layout: HeaderLayout = {
  symbolPrefix: 'cvc5_',
  files: ['cvc5/c/cvc5.h', 'cvc5/c/cvc5_parser.h'],
  values: /^Cvc5(Result|SynthResult|Sort|Term|Op|Datatype\w*|Grammar|Proof|Stat|Statistics|Command)$/,
  pointers: /^Cvc5(TermManager|SymbolManager|InputParser|)$/,
  sentinels: /_LAST(_KIND|_SORT_KIND)?$/,
};
