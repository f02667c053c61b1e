#include "calls/plain-calls.h"

#include "calls/results.h"
#include "jobs/scheduler.h"

namespace bridge {
namespace {

bool read(const Binding& binding, const Param& param, napi_value value, Call& call, Value& arg) {
  double number;
  if (napi_get_value_double(binding.environment.env, value, &number) != napi_ok) return false;
  if (param.type == Type::Uint32) {
    if (!(number >= 0 && number <= UINT32_MAX)) return false;
    arg.u32 = static_cast<uint32_t>(number);
    return arg.u32 == number;
  }
  Slot* slot = binding.environment.objects.table.find(number);
  if (!slot || !slot->owner->accepts(*slot, binding.library, param)) return false;
  if (!call.owner) call.owner = call.resultOwner = slot->owner;
  arg.pointer = slot->object;
  return slot->owner == call.owner;
}

template <size_t kCount>
[[gnu::flatten]] napi_value plainEntry(napi_env env, napi_callback_info info) {
  napi_value values[kCount];
  size_t count = kCount;
  void* data;
  napi_get_cb_info(env, info, &count, values, nullptr, &data);
  const Binding& binding = *static_cast<Binding*>(data);
  Environment& environment = binding.environment;
  Value args[kCount];
  Call call(binding.library, binding.function);
  call.args = args;
  for (size_t i = 0; i < kCount; i++) {
    if (!read(binding, binding.function.params[i], values[i], call, args[i])) {
      return generalEntry(env, info);
    }
  }
  Owner& owner = *call.owner;
  if (owner.busy() || owner.closing || environment.converting) return generalEntry(env, info);
  try {
    const Settling settling(environment, owner);
    call.invoke();
    if (!owner.thrown.IsEmpty()) rethrowCallbackError(owner);
    return writeOnlyResult(environment, binding.mode, call);
  } catch (...) {
    return environment.throwCurrentException();
  }
}

}  // namespace

napi_callback plainEntryFor(const Library& library, const Function& function) {
  static constexpr napi_callback kEntries[] = {plainEntry<1>, plainEntry<2>, plainEntry<3>,
                                               plainEntry<4>};
  const auto isPlain = [&](const Param& param) {
    if (param.role != Role::In || param.flags) return false;
    return param.type == Type::Uint32 ||
           (param.type == Type::Handle && !(library.kinds[param.detail].flags & Kind::kShared));
  };
  const auto params = function.params;
  if (params.empty() || params.size() > std::size(kEntries) || params[0].type != Type::Handle ||
      !(library.kinds[params[0].detail].flags & Kind::kContext) ||
      !std::ranges::all_of(params, isPlain) || function.flags || library.adapter.after) {
    return nullptr;
  }
  return kEntries[params.size() - 1];
}

}  // namespace bridge
