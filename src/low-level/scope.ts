import { addon, type Handle } from './addon';

/** The numbers in a value, an array or a record. The addon passes over those that are no handles. */
function handlesIn(value: unknown): number[] {
  const items = typeof value === 'object' && value !== null ? Object.values(value).flat() : [value];
  return items.filter((item) => typeof item === 'number');
}

/**
 * Runs `work`, then frees the handles that the context returned meanwhile. A handle survives if
 * `work` returns it (alone, or in an array or record), passes it to `keep`, or calls `inc_ref` on it.
 *
 * If `work` returns a promise, the scope lasts until that settles and takes in whatever else uses
 * the context in that time. Such scopes may overlap; the last one to end frees for all.
 *
 * @example
 * const text = scope(ctx, () => Z3.ast_to_string(ctx, Z3.mk_true(ctx)));
 */
export function scope<Result>(context: Handle, work: (keep: <H extends Handle>(handle: H) => H) => Result): Result {
  const kept: number[] = [];
  const close = (suspended: boolean, value?: unknown): void =>
    addon.closeScope(context, suspended, Float64Array.from([...kept, ...handlesIn(value)]));
  addon.openScope(context);
  let result: Result;
  try {
    result = work((handle) => {
      kept.push(handle);
      return handle;
    });
  } catch (error) {
    close(false);
    throw error;
  }
  if (!(result instanceof Promise)) {
    close(false, result);
    return result;
  }
  addon.suspendScope(context);
  return result.then(
    (value) => {
      close(true, value);
      return value;
    },
    (error) => {
      close(true);
      throw error;
    },
  ) as Result;
}
