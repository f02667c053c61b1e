import type { Operation } from '../../lanes/operation';
import type { Task } from '../../lanes/task';
import { addon } from '../../low-level/addon';
import type { Functions } from '../../low-level/generated/cpsat-functions';
import { internalTables } from '../../low-level/libraries';
import { descriptor } from './descriptor';

const { direct: cpsat, steps, load } = internalTables<Functions>(descriptor);

export function libraryVersion(): string {
  load();
  return cpsat.version();
}

const hexOf = ({ buffer, byteOffset, length }: Uint8Array): string =>
  Buffer.from(buffer, byteOffset, length).toString('hex');

export interface Manner {
  /** How far to lower the priority of its threads. */
  readonly niceness: number;
  /** The process may exit without waiting for a search that is cancelled. */
  readonly abandons: boolean;
}

/** The response, even of a search that was stopped. It is empty if that never began. */
export function* solve(
  model: Uint8Array,
  parameters: Uint8Array,
  operation: Operation,
  { niceness, abandons }: Manner,
): Task<Uint8Array> {
  load();
  const search = cpsat.new_search();
  try {
    return yield* operation.job(
      search,
      () => {
        steps.solve(search, hexOf(model), hexOf(parameters), niceness);
        addon.followUp();
        const response = steps.response(search);
        return (outcome) => {
          operation.stopped ??= outcome.stopped;
          return Buffer.from(outcome.require(response) ?? '', 'hex');
        };
      },
      { abandons },
    );
  } finally {
    cpsat.delete_search(search);
  }
}
