import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { activeCode, type CParameter, readEnums, readParameters } from '../c-syntax';
import type { ApiDescription, Parameter, Primitive, Signature, TypeName } from '../description';

const primitiveNames: Record<string, Primitive> = {
  int: 'int32',
  signed: 'int32',
  unsigned: 'uint32',
  int64_t: 'int64',
  uint64_t: 'uint64',
  Z3_string: 'string',
  Z3_string_ptr: 'string',
  Z3_char_ptr: 'string',
};

const roles: Record<string, Parameter['role']> = {
  in: undefined,
  fnptr: undefined,
  out: 'out',
  in_array: 'inArray',
  // Z3 changes the objects in such an array, never the array itself.
  inout_array: 'inArray',
  out_array: 'outArray',
};

function typeName(base: string, pointer: boolean): TypeName {
  return base === 'void' && pointer ? 'pointer' : (primitiveNames[base] ?? base);
}

/** Parameter roles come from the `def_API` line in each function's comment. */
function annotatedParameters(name: string, params: CParameter[], annotation: string): Parameter[] {
  const entries = [...annotation.matchAll(/\b_(\w+)\s*\(\s*(?:(\d+)\s*,)?/g)];
  if (entries.length !== params.length) throw new Error(`${name}: the annotation and the prototype disagree`);
  return params.map((param, i) => {
    const [, role = '', length] = entries[i] ?? [];
    if (!(role in roles)) throw new Error(`${name}: unknown annotation _${role}`);
    const type = typeName(param.base, param.pointer);
    return { name: param.name, type, role: roles[role], length: length && params[Number(length)]?.name };
  });
}

/** Without an annotation, a pointer straight after an `unsigned` is an array of that length. */
function plainParameters(params: CParameter[]): Parameter[] {
  return params.map(({ name, base, pointer }, i) => {
    const type = typeName(base, pointer);
    if (!pointer || type === 'pointer') return { name, type };
    const previous = params[i - 1];
    if (previous?.base !== 'unsigned') return { name, type, role: 'out' };
    return { name, type, role: 'inArray', length: previous.name };
  });
}

function readCallbacks(code: string): Record<string, Signature> {
  const callbacks: Record<string, Signature> = {};
  const forms = [
    /^\s*Z3_DECLARE_CLOSURE\((?<name>\w+),\s*(?<result>\w+)(?<star>\*?),\s*\((?<list>[^)]*)\)\)/gm,
    /^\s*typedef\s+(?<result>\w+)\s+\(?\*?(?<name>Z3_\w+)\)?\s*\((?<list>[^)]*)\)\s*;/gm,
  ];
  for (const match of forms.flatMap((form) => [...code.matchAll(form)])) {
    const { name = '', result = '', star, list = '' } = match.groups ?? {};
    callbacks[name] = { result: typeName(result, star === '*'), params: plainParameters(readParameters(list)) };
  }
  return callbacks;
}

/** Describes the C API from the headers that z3.h includes. */
export function readZ3(headers: string, version: string): ApiDescription {
  const read = (name: string): string => readFileSync(join(headers, name), 'utf8');
  const source = [...read('z3.h').matchAll(/#include "(\w+\.h)"/g)].map(([, name = '']) => read(name)).join('\n');
  const code = activeCode(source);
  const annotations = new Map(
    [...source.matchAll(/(?:def|extra)_API\s*\(\s*'Z3_(\w+)'\s*,(.*)/g)].map(([, name, rest]) => [name, rest]),
  );
  const functions: Record<string, Signature> = {};
  for (const [, result = '', name = '', list = ''] of code.matchAll(/(\w+)\s+Z3_API\s+Z3_(\w+)\s*\(([^)]*)\)\s*;/g)) {
    const annotation = annotations.get(name);
    const params = readParameters(list);
    functions[name] = {
      result: typeName(result, false),
      params: annotation ? annotatedParameters(name, params, annotation) : plainParameters(params),
    };
    annotations.delete(name);
  }
  if (annotations.size > 0) throw new Error(`No prototype was found for ${[...annotations.keys()].join(', ')}`);
  return {
    library: 'z3',
    version,
    symbolPrefix: 'Z3_',
    handles: [...code.matchAll(/^DEFINE_TYPE\((\w+)\)/gm)].map(([, name = '']) => name),
    enums: readEnums(code),
    callbacks: readCallbacks(code),
    functions,
  };
}
