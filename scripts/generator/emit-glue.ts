import {
  cppName,
  cppType,
  elementType,
  parameterList,
  pointerType,
  readValue,
  typeTag,
  valueMember,
} from './cpp-types';
import { entryOf } from './overrides';
import { type BoundCallback, type BoundFunction, type BoundValue, type Plan, reportsSuccess } from './plan';

const CONTEXT_STAGE = 4;

const capitalize = (word: string): string => word.charAt(0).toUpperCase() + word.slice(1);

/** The set flags among the given ones, as a C++ expression. */
function flags(scope: string, candidates: Record<string, unknown>): string {
  const set = Object.keys(candidates).filter((name) => candidates[name]);
  return set.map((name) => `${scope}::k${capitalize(name)}`).join(' | ') || '0';
}

function paramEntry(plan: Plan, value: BoundValue, { override = {}, subject }: Partial<BoundFunction> = {}): string {
  const { name, kind, nullable } = value;
  const enumIndex = value.category === 'enum' ? Object.keys(plan.api.enums).indexOf(value.type) : 0;
  const detail = kind ? `kind::${kind}` : (value.callback ?? enumIndex);
  const bits = flags('Param', {
    nullable,
    indirect: value.indirect,
    classify: name === 'rv' && override.classify,
    target: override.target === name,
    kept: override.keeps?.includes(name),
    bytes: entryOf(override.bytes, name),
    filledToResult: override.filledToResult?.includes(name),
    counted: value.length !== undefined,
    overwritten: value.overwritten,
    doubled: override.doubled?.includes(name),
    freed: value.freed,
    borrowed: name === 'rv' && override.borrows,
    parent: subject === name,
  });
  return `{"${name}", ${typeTag(value)}, Role::${capitalize(value.role)}, ${detail}, ${value.length ?? 0}, ${bits}}`;
}

function paramTable(plan: Plan, name: string, params: BoundValue[], bound?: BoundFunction): string {
  const entries = params.map((param) => paramEntry(plan, param, bound));
  return `constexpr std::array<Param, ${params.length}> ${name}{{${entries.join(', ')}}};`;
}

function thunkBody({ params, result, override }: BoundFunction): string {
  const passed = params.filter(({ hidden }) => !hidden || override.replacement);
  const argument = (param: BoundValue): string => {
    const i = params.indexOf(param);
    if (param.carrier) return `carrier${i}.get()`;
    return entryOf(override.sizes, param.name) ? `call.outputAt(${i}).data` : readValue(param, `call.args[${i}]`);
  };
  const carried = params.flatMap(({ carrier }, i) => (carrier ? [{ carrier, i }] : []));
  const call = `reinterpret_cast<${pointerType(result, passed)}>(target)(${passed.map(argument).join(', ')});`;
  return [
    ...carried.map(({ carrier, i }) => `${carrier} carrier${i}(call, ${i});`),
    result.category === 'void' ? call : `call.result.${valueMember(result)} = ${call}`,
    ...carried.map(({ i }) => `carrier${i}.finish();`),
  ].join(' ');
}

/** Checks the function's requirements and fills in the arguments that the adapter supplies. */
function guard({ name, params, override }: BoundFunction): string | undefined {
  const { requires = [], supplied = {}, sizes = {} } = override;
  const expressions = [...requires.map(([condition]) => condition), ...Object.values(sizes)];
  const lines = params.flatMap((param, i) => {
    const read = readValue(param, `frame[${i}]`);
    const value =
      param.role === 'inArray' ? `std::span<${elementType(param)} const>(${read}, frame[${param.length}].u32)` : read;
    if (entryOf(supplied, param.name))
      return [`frame[${i}].pointer = reinterpret_cast<void*>(&${supplied[param.name]});`];
    const used = expressions.some((text) => new RegExp(`\\b${param.name}\\b`).test(text));
    return used ? [`const auto ${param.name} = ${value};`] : [];
  });
  lines.push(...requires.map(([condition, message]) => `if (!(${condition})) return ${JSON.stringify(message)};`));
  for (const [sized, size] of Object.entries(sizes))
    lines.push(`call.reserve(${params.findIndex((param) => param.name === sized)}, ${size});`);
  if (lines.length === 0) return undefined;
  return `const char* guard_${name}(Call& call) {\n  [[maybe_unused]] Value* frame = call.args;\n  ${lines.join('\n  ')}\n  return nullptr;\n}`;
}

function functionEntry(plan: Plan, bound: BoundFunction, thunk: number): string {
  const { name, params, result, override, action } = bound;
  const { long, exclusive, deep, uncountedContext, defines, reentrant, withoutCallbacks } = override;
  const bits = flags('Function', {
    ...{ long, exclusive, deep, uncountedContext, defines, reentrant, withoutCallbacks },
    ...{ stoppable: override.stoppable, readsError: override.readsError, notInCallback: override.notInCallback },
    reportsSuccess: reportsSuccess(bound),
    answersWhenInterrupted: override.whenInterrupted !== undefined,
    hasCallbacks: params.some((param) => param.category === 'callback'),
  });
  const replacement = override.replacement
    ? `reinterpret_cast<void*>(static_cast<${pointerType(result, params)}>(&${override.replacement}))`
    : 'nullptr';
  const fields = [
    `"${name}"`,
    `parametersOf_${name}`,
    paramEntry(plan, result, bound),
    `Action::${capitalize(action ?? 'call')}`,
    bits,
    override.whenInterrupted ?? 0,
    `thunk${thunk}`,
    guard(bound) ? `guard_${name}` : 'nullptr',
    replacement,
  ];
  return `  {${fields.join(', ')}},`;
}

function trampoline({ params, result }: BoundCallback, index: number): string {
  const store = (param: BoundValue, i: number): string =>
    `{.${valueMember(param)} = ${param.indirect ? `const_cast<${elementType(param)}*>(a${i})` : `a${i}`}}`;
  const call = `dispatchCallback(${index}, a${params.findIndex(({ category }) => category === 'pointer')}, args)`;
  return `${cppType(result)} trampoline${index}(${parameterList(params)}) {
  Value args[] = {${params.map(store).join(', ')}};
  ${result.category === 'void' ? call : `return ${call}.${valueMember(result)}`};
}`;
}

function kindEntry(plan: Plan, name: string): string {
  const { kinds } = plan.overrides;
  const lineage = [name];
  for (let parent = kinds[name]?.parent; parent; parent = kinds[parent]?.parent) lineage.push(parent);
  const family = lineage.at(-1) ?? name;
  const lifetime = kinds[kinds[name]?.ownLifetime ? name : family] ?? {};
  const { retain, release, context, shared, portable, nullIsValue, borrowed, optionallyCounted } = lifetime;
  const { returnedCounted, dependent, index, stage = context ? CONTEXT_STAGE : 0 } = lifetime;
  const counter = (called?: string): string => {
    const bound = plan.functions.find((candidate) => candidate.name === called);
    if (!bound) return 'nullptr';
    const args = [...(bound.params.length === 2 ? ['context'] : []), index ? 'indexOf(object)' : 'object'];
    const callee = bound.override.replacement ?? cppName(bound.name);
    return `[]([[maybe_unused]] void* context, void* object) { ${callee}(${args.join(', ')}); }`;
  };
  const mask = lineage.map((kind) => `uint64_t{1} << kind::${kind}`).join(' | ');
  const bits = flags('Kind', {
    context,
    shared,
    portable,
    nullIsValue,
    borrowed,
    optionallyCounted,
    returnedCounted,
    dependent,
  });
  return `  {"${kinds[name]?.label ?? name}", ${mask}, kind::${family}, ${bits}, ${stage}, ${counter(retain)}, ${counter(release)}},`;
}

/** The tables that tell the runtime how to call each function. Functions of one C signature share a thunk. */
export function emitGlue(plan: Plan): string {
  const { api, functions, callbacks } = plan;
  const thunks = [...new Set(functions.map(thunkBody))];
  const thunkHead = '(void* target, [[maybe_unused]] Call& call)';
  const enums = Object.entries(api.enums);
  const callbackEntry = ({ name, function: registeredBy, result }: BoundCallback, i: number): string =>
    `  {"${name}", "${registeredBy}", callback${i}, ${paramEntry(plan, result)}, reinterpret_cast<void*>(&trampoline${i})},`;
  return `// Generated from api/${api.library}.json. Do not edit.
#include <array>

#include "calls/call.h"
#include "calls/callbacks.h"
#include "solvers/${api.library}/adapter.h"
#if __has_include("solvers/${api.library}/requirements.h")
#include "solvers/${api.library}/requirements.h"
#endif

namespace bridge::${api.library} {
namespace {

${thunks.map((body, i) => `void thunk${i}${thunkHead} { ${body} }`).join('\n')}

${functions.flatMap((bound) => guard(bound) ?? []).join('\n')}

${callbacks.map(trampoline).join('\n')}

${functions.map((bound) => paramTable(plan, `parametersOf_${bound.name}`, bound.params, bound)).join('\n')}

${callbacks.map(({ params }, i) => paramTable(plan, `callback${i}`, params)).join('\n')}

${enums.map(([name, members]) => `constexpr int32_t values_${name}[] = {${Object.keys(members).join(', ')}};`).join('\n')}

${enums.map(([name, members]) => `constexpr const char* members_${name}[] = {"${Object.keys(members).join('", "')}"};`).join('\n')}

// Never destroyed: a job may end while the process exits.
Numbering* const numberings = new Numbering[${enums.length}];

const Function functions[] = {
${functions.map((bound) => functionEntry(plan, bound, thunks.indexOf(thunkBody(bound)))).join('\n')}
};

const Kind kinds[] = {
${Object.keys(plan.overrides.kinds)
  .map((name) => kindEntry(plan, name))
  .join('\n')}
};

const std::array<Enum, ${enums.length}> enums{{
${enums.map(([name], i) => `  {"${name}", values_${name}, members_${name}, numberings[${i}]},`).join('\n')}
}};

const std::array<Callback, ${callbacks.length}> callbacks{{
${callbacks.map(callbackEntry).join('\n')}
}};

std::atomic<void*> addresses[${functions.length}];
LoadState state;

}

const Library library{"${api.library}", "${api.symbolPrefix}", ${plan.overrides.instance !== undefined}, functions, kinds, enums, callbacks, adapter, addresses, state};

}
`;
}
