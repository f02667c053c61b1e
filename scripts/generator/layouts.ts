import type { HeaderLayout } from './c-header';

/** The headers of the optional libraries. */
export const layouts = {
  yices: {
    library: 'yices',
    symbolPrefix: 'yices_',
    files: ['yices.h'],
    // It declares its functions on GMP's and libpoly's numbers only after their headers.
    defines: ['-D__GMP_H__', '-DLIBPOLY_VERSION'],
    values: /^(term|type)_t$/,
    pointers: /^(context|model|ctx_config|param)_t$/,
  },
  mathsat: {
    library: 'mathsat',
    symbolPrefix: 'msat_',
    files: ['mathsat.h'],
    values: /^msat_(config|env|term|decl|type|model|model_iterator|proof|proof_manager)$/,
  },
  cvc5: {
    library: 'cvc5',
    symbolPrefix: 'cvc5_',
    files: ['cvc5/c/cvc5.h', 'cvc5/c/cvc5_parser.h'],
    values: /^Cvc5(Result|SynthResult|Sort|Term|Op|Datatype\w*|Grammar|Proof|Stat|Statistics|Command)$/,
    pointers: /^Cvc5(TermManager|SymbolManager|InputParser|)$/,
    sentinels: /_LAST(_KIND|_SORT_KIND)?$/,
  },
  bitwuzla: {
    library: 'bitwuzla',
    symbolPrefix: 'bitwuzla_',
    files: ['bitwuzla/c/bitwuzla.h', 'bitwuzla/c/parser.h'],
    values: /^Bitwuzla(Sort|Term)$/,
    pointers: /^Bitwuzla(Options|TermManager|Parser|)$/,
    sentinels: /_(NUM_KINDS|NUM_OPTS|RM_MAX)$/,
  },
} satisfies Record<string, HeaderLayout>;
