import type { Redis } from 'ioredis';
import { Z3Error } from '../../low-level/errors';
import { wrongType } from '../../terms/guards/checks';
import type { Destination } from './address';

/** Replies of Redis that end by themselves. */
const passing = /^(LOADING|BUSY|TRYAGAIN|MASTERDOWN|CLUSTERDOWN)\b/;

/** What a system error has beside its message. */
const systemFields = ['code', 'errno', 'syscall', 'address', 'port', 'hostname'];

export interface Listeners {
  onError?: ((error: Error) => void) | undefined;
  /** Hears that Redis will not take the connection. It is tried again all the same. */
  onRefusal(error: Z3Error): void;
}

/** The connections of one queue or worker to Redis, and what is wrong with them. Every error leaves through here. */
export class Connection {
  /** Private for JavaScript too, so that printing a queue shows no password. */
  readonly #secrets: readonly string[];
  readonly #clients = new Set<Redis>();
  readonly #onError: (error: Error) => void;
  /** Why Redis would not take the last attempt to connect, if so. */
  refusal: Z3Error | undefined;
  private lastTrouble = 'no connection has been made yet';
  private isClosed = false;

  constructor({ url, secrets, ioredis }: Destination, { onError = () => {}, onRefusal }: Listeners) {
    if (typeof onError !== 'function') throw wrongType('a function for onError', onError);
    this.#secrets = secrets;
    this.#onError = onError;
    // Commands wait while Redis is away. Deadlines are kept apart from them.
    const client = new ioredis.Redis(url, {
      maxRetriesPerRequest: null,
      retryStrategy: (tries) => (this.isClosed ? null : Math.min(100 * tries, 1000)),
    });
    this.adopt(client);
    client.on('ready', () => {
      [this.lastTrouble, this.refusal] = ['the connection was lost', undefined];
    });
    client.on('error', (error) => {
      this.lastTrouble = this.describe(error);
      this.refusal = this.refusalIn(error);
      if (this.refusal) onRefusal(this.refusal);
    });
  }

  get client(): Redis {
    return this.#clients.values().next().value as Redis;
  }

  /** Why Redis cannot be reached now, if so. */
  get outage(): string | undefined {
    return this.client.status === 'ready' ? undefined : `Redis cannot be reached: ${this.lastTrouble}`;
  }

  readonly report = (error: Error): void => {
    if (!this.isClosed) this.#onError(this.copyOf(error));
  };

  /** One that is safe to log. The libraries' own errors hold the arguments of commands. */
  copyOf(error: Error): Error {
    const fields = Object.entries(error).filter(([key]) => systemFields.includes(key));
    return this.refusalIn(error) ?? Object.assign(new Error(this.describe(error)), Object.fromEntries(fields));
  }

  /** The error for a call, if Redis itself has said no. */
  refusalIn(error: unknown): Z3Error | undefined {
    const { name, message } = error as Error;
    if (name !== 'ReplyError' || passing.test(message)) return undefined;
    return new Z3Error(`Redis refused: ${this.describe(error as Error)}`, { code: 'refused' });
  }

  close(): void {
    this.isClosed = true;
    for (const client of this.#clients) client.disconnect();
  }

  /** BullMQ makes copies for its blocking commands, and can fail to close them while Redis is away. */
  private adopt(client: Redis): Redis {
    const duplicate = client.duplicate.bind(client);
    client.duplicate = ((options) => this.adopt(duplicate(options))) as Redis['duplicate'];
    this.#clients.add(client);
    return client.on('error', () => {});
  }

  /** Redis repeats the arguments of a command that it does not know. */
  private describe(error: Error): string {
    let text = error.message || (error as AggregateError).errors?.[0]?.message || error.name;
    for (const secret of this.#secrets)
      text = text.replace(new RegExp(`(?<!\\w)${secret.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')}(?!\\w)`, 'g'), '***');
    return text.replace(/, with args beginning with.*/s, '');
  }
}
