import type { HeaderLayout } from '../c-header';

export const layout: HeaderLayout = {
  symbolPrefix: 'yices_',
  files: ['yices.h'],
  // It declares its functions on GMP's and libpoly's numbers only after their headers.
  defines: ['-D__GMP_H__', '-DLIBPOLY_VERSION'],
  values: /^(term|type)_t$/,
  pointers: /^(context|model|ctx_config|param)_t$/,
};
