/** Reads text as people save it: any byte-order mark, UTF-16, Latin-1 comments, gzip. */
import { isUtf8 } from 'node:buffer';
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { Z3Error } from '../../low-level/errors';
import { MAX_TEXT_SIZE, Source, tooLarge } from './source';

export const STANDARD_INPUT = 'standard input';

const otherFormats: [signature: string, name: string][] = [
  ['fffe0000', 'UTF-32'],
  ['0000feff', 'UTF-32'],
  ['504b0304', 'a zip archive'],
  ['425a68', 'bzip2'],
  ['fd377a585a', 'xz'],
  ['28b52ffd', 'zstd'],
];

/** In chunks, because a pipe or device does not say how long it is. */
function readBounded(descriptor: number, file: string): Buffer {
  const { size } = fstatSync(descriptor);
  const chunks: Buffer[] = [];
  for (let total = 0; Math.max(size, total) <= MAX_TEXT_SIZE; ) {
    const chunk = Buffer.allocUnsafe(Math.max(size - total, 65536));
    const count = readSync(descriptor, chunk);
    if (count === 0) return Buffer.concat(chunks);
    chunks.push(chunk.subarray(0, count));
    total += count;
  }
  throw tooLarge(file);
}

/** A number is an open descriptor. */
function readBytes(path: string | URL | number): Buffer {
  let descriptor: number | undefined;
  try {
    if (typeof path === 'number') return readBounded(path, STANDARD_INPUT);
    descriptor = openSync(path, 'r');
    return readBounded(descriptor, String(path));
  } catch (cause) {
    if (cause instanceof Z3Error || cause instanceof TypeError) throw cause;
    throw new Z3Error(`Cannot read ${path}: ${(cause as Error).message}`, { code: 'file-access', cause });
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

function gunzip(bytes: Buffer, file: string): Buffer {
  // Loaded on first use, which costs milliseconds.
  const { gunzipSync }: typeof import('node:zlib') = require('node:zlib');
  try {
    return gunzipSync(bytes, { maxOutputLength: MAX_TEXT_SIZE });
  } catch (cause) {
    if (cause instanceof RangeError) throw tooLarge(file);
    throw new Z3Error(`${file} is a damaged gzip file: ${(cause as Error).message}`, { code: 'parser-error', cause });
  }
}

function decode(bytes: Buffer, file: string): Source {
  const head = bytes.toString('hex', 0, 8);
  const other = otherFormats.find(([signature]) => head.startsWith(signature));
  if (other)
    throw new Z3Error(`${file} is ${other[1]}: save it as UTF-8 or UTF-16, plain or gzipped`, { code: 'parser-error' });
  // A script starts with an ASCII character, so a zero beside it gives unmarked UTF-16 away.
  const littleEndian = /^(fffe|(?!00)..00)/.test(head);
  if (!littleEndian && !/^(feff|00(?!00)..)/.test(head))
    return new Source(bytes.toString('utf8'), file, !isUtf8(bytes));
  if (bytes.length % 2 === 1)
    throw new Z3Error(`${file} is UTF-16 that ends in mid-character`, { code: 'parser-error' });
  return new Source((littleEndian ? bytes : bytes.swap16()).toString('utf16le'), file);
}

/** A file as Z3 sees it when it opens the file itself. */
export function readVerbatim(path: string): Source {
  return new Source(readBytes(path).toString('utf8'), path);
}

export function readSource(path: string | URL | 0): Source {
  return decodeSource(readBytes(path), path === 0 ? STANDARD_INPUT : String(path));
}

export function decodeSource(bytes: Buffer, file: string): Source {
  // More likely a failed export than a problem without assertions, which would be sat.
  if (bytes.length === 0) throw new Z3Error(`${file} is empty`, { code: 'parser-error' });
  return decode(bytes[0] === 0x1f && bytes[1] === 0x8b ? gunzip(bytes, file) : bytes, file);
}
