import type { HeaderLayout } from '../c-header';

export const layout: HeaderLayout = {
  symbolPrefix: 'bitwuzla_',
  files: ['bitwuzla/c/bitwuzla.h', 'bitwuzla/c/parser.h'],
  values: /^Bitwuzla(Sort|Term)$/,
  pointers: /^Bitwuzla(Options|TermManager|Parser|)$/,
  sentinels: /_(NUM_KINDS|NUM_OPTS|RM_MAX)$/,
};
