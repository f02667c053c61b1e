import { FunctionTable, type Overrides, signature } from '../overrides';

/**
 * The C API passes nothing but raw pointers, and aborts on bytes that do not parse. So api/cpsat.json lists none of its
 * functions, and only the package's own engine calls these, which stand for them.
 */
export function overrides(): Overrides {
  const { functions, skipped, give } = new FunctionTable();
  give('version', { replacement: 'version', signature: signature('string') });
  give('new_search', { replacement: 'makeSearch', signature: signature('CpSearch') });
  give('delete_search', { replacement: 'deleteSearch', signature: signature('void', 'CpSearch search') });
  give('solve', {
    replacement: 'solve',
    long: true,
    signature: signature('void', 'CpSearch search, string model, string parameters, int32 niceness'),
  });
  give('response', { replacement: 'response', signature: signature('string', 'CpSearch search') });
  return { kinds: { CpSearch: { context: true, release: 'delete_search' } }, defaultKinds: {}, functions, skipped };
}
