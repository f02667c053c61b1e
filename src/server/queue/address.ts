import { Z3Error } from '../../low-level/errors';

/** Which queue. */
export interface QueueAddress {
  /** Such as `redis://127.0.0.1:6379`. */
  redis: string;
  /** By default `'z3-native'`. */
  name?: string;
}

/**
 * An address that has been checked, and the packages to reach it with.
 * @internal
 */
export interface Destination {
  readonly url: string;
  readonly name: string;
  /** The ways to write its password. */
  readonly secrets: readonly string[];
  readonly bullmq: typeof import('bullmq');
  readonly ioredis: typeof import('ioredis');
}

/** Undefined if the URL is malformed. Node's own error for that would carry all of it. */
function secretsIn(url: string): string[] | undefined {
  try {
    const { password, username, pathname, hash, searchParams } = new URL(url);
    decodeURIComponent(username);
    // A password with / ? or # in it has been cut, and its start taken for the host.
    if ([pathname, hash, ...searchParams.keys()].some((part) => part.includes('@'))) return undefined;
    return [password, decodeURIComponent(password), ...searchParams.getAll('password')].filter(Boolean);
  } catch {
    return undefined;
  }
}

/**
 * Opens nothing. Unlike other errors for arguments, these never show what came.
 * @internal
 */
export function requireAddress(options: QueueAddress): Destination {
  if (typeof options !== 'object' || options === null || Symbol.iterator in options)
    throw new TypeError("Expected an options object, such as { redis: 'redis://127.0.0.1:6379' }");
  const { redis: url, name = 'z3-native' } = options;
  if (typeof url !== 'string')
    throw new TypeError(`Expected a string for the Redis URL, got a value of type ${typeof url}`);
  if (!/^rediss?:\/\//.test(url)) throw new RangeError('Expected a URL that starts with redis:// or rediss://');
  const secrets = secretsIn(url);
  if (!secrets) throw new RangeError('The Redis URL is malformed: check its port, and percent-encode its password');
  if (typeof name !== 'string')
    throw new TypeError(`Expected a string for the queue's name, got a value of type ${typeof name}`);
  if (!/^[^:]+$/.test(name)) throw new RangeError("Expected a queue's name that is not empty and has no colon");
  try {
    // Both are optional peers, so they are loaded here and nowhere sooner.
    return { url, name, secrets, bullmq: require('bullmq'), ioredis: require('ioredis') };
  } catch (cause) {
    throw new Z3Error('A queue needs two more packages: npm install bullmq ioredis', { code: 'load-failed', cause });
  }
}
