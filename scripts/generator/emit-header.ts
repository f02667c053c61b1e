import { cppType, parameterList, pointerType } from './cpp-types';
import type { Plan } from './plan';

/** The library's functions and constants for hand-written C++: no header of its own is needed to build. */
export function emitHeader({ api, overrides, functions }: Plan): string {
  const kinds = Object.keys(overrides.kinds).map((name) => `  ${name},`);
  const constants = Object.values(api.enums)
    .flatMap((members) => Object.entries(members))
    .map(([name, value]) => `inline constexpr int32_t ${name} = ${value};`);
  const wrappers = functions.map(({ name, params, result }, index) => {
    const target = `reinterpret_cast<${pointerType(result, params)}>(resolve(library, ${index}))`;
    const args = params.map((_, i) => `a${i}`).join(', ');
    return `inline ${cppType(result)} ${name}(${parameterList(params)}) { return ${target}(${args}); }`;
  });
  return `// Generated from api/${api.library}.json. Do not edit.
#pragma once

#include "library.h"

namespace bridge::${api.library} {

extern const Library library;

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
