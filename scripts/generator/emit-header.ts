import { cppName, cppType, parameterList, pointerType } from './cpp-types';
import type { Plan } from './plan';

/** The library's functions and constants for hand-written C++: no header of its own is needed to build. */
export function emitHeader({ api, overrides, functions }: Plan): string {
  const kinds = Object.keys(overrides.kinds).map((name) => `  ${name},`);
  const constants = Object.values(api.enums)
    .flatMap((members) => Object.entries(members))
    .map(([name, value]) => `inline constexpr int32_t ${name} = ${value};`);
  const wrappers = functions.flatMap(({ name, params, result, override }, index) => {
    if (override.signature) return [];
    const passed = params.filter(({ hidden }) => !hidden);
    const address = overrides.instance ? `resolveIn(a0, ${index})` : `resolve(library, ${index})`;
    const args = passed.map((param) => `a${params.indexOf(param)}`).join(', ');
    const call = `reinterpret_cast<${pointerType(result, passed)}>(${address})(${args})`;
    return `inline ${cppType(result)} ${cppName(name)}(${parameterList(params)}) { return ${call}; }`;
  });
  return `// Generated from api/${api.library}.json. Do not edit.
#pragma once

#include "loading/instance.h"

namespace bridge::${api.library} {

extern const Library library;

inline constexpr std::string_view kDescribedVersion = "${api.version}";

namespace kind {
enum : uint8_t {
${kinds.join('\n')}
};
}

${constants.join('\n')}

${wrappers.join('\n')}

}
`;
}

export function emitLibraryList(names: readonly string[]): string {
  return `// Generated from the backends' descriptors. Do not edit.
#pragma once
${names.map((name) => `#include "generated/${name}.h"`).join('\n')}
namespace bridge { const Library* const kLibraries[] = {${names.map((name) => `&${name}::library`).join(', ')}}; }
`;
}
