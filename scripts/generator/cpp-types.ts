import type { BoundValue } from './plan';

/** For each category: its C++ type, its member of `Value` and its `Type` constant (native/api.h). */
const representations: Record<BoundValue['category'], readonly [cpp: string, member: string, tag: string]> = {
  void: ['void', '', 'Void'],
  status: ['int32_t', 'i32', 'Status'],
  uint8: ['uint8_t', 'u8', 'Uint8'],
  size: ['uint64_t', 'u64', 'Size'],
  index: ['int32_t', 'i32', 'Index'],
  bool: ['bool', 'boolean', 'Bool'],
  int32: ['int32_t', 'i32', 'Int32'],
  uint32: ['uint32_t', 'u32', 'Uint32'],
  int64: ['int64_t', 'i64', 'Int64'],
  uint64: ['uint64_t', 'u64', 'Uint64'],
  float: ['float', 'f32', 'Float'],
  double: ['double', 'f64', 'Double'],
  string: ['const char*', 'string', 'String'],
  pointer: ['void*', 'pointer', 'UserData'],
  enum: ['int32_t', 'i32', 'Enum'],
  handle: ['void*', 'pointer', 'Handle'],
  callback: ['void*', 'pointer', 'Callback'],
};

export function typeTag(value: BoundValue): string {
  return `Type::${representations[value.category][2]}`;
}

export function elementType(value: BoundValue): string {
  return representations[value.category][0];
}

export function valueMember(value: BoundValue): string {
  return value.indirect ? 'pointer' : representations[value.category][1];
}

export function cppType(value: BoundValue): string {
  if (value.carrier || value.role === 'outList') return 'void*';
  if (!value.indirect) return value.wide ? 'int32_t' : elementType(value);
  return `${elementType(value)}${value.role === 'inArray' && !value.overwritten ? ' const' : ''}*`;
}

/** An expression of the parameter's own C++ type, read from the `Value` that holds it. */
export function readValue(value: BoundValue, holder: string): string {
  const member = `${holder}.${valueMember(value)}`;
  return value.indirect ? `static_cast<${cppType(value)}>(${member})` : member;
}

export function pointerType(result: BoundValue, params: BoundValue[]): string {
  return `${cppType(result)} (*)(${params.map(cppType).join(', ')})`;
}

/** `type a0, type a1`: header names are not used, since some are C++ keywords. */
export function parameterList(params: BoundValue[]): string {
  return params.map((param, i) => `[[maybe_unused]] ${cppType(param)} a${i}`).join(', ');
}

const reserved = /^(true|false|not|and|or|xor|new|delete|assert|exit)$/;

/** What hand-written C++ calls a function. */
export function cppName(name: string): string {
  return reserved.test(name) ? `${name}_` : name;
}
