import type { HeaderLayout } from '../c-header';

export const layout: HeaderLayout = {
  symbolPrefix: 'msat_',
  files: ['mathsat.h'],
  values: /^msat_(config|env|term|decl|type|model|model_iterator|proof|proof_manager)$/,
};
