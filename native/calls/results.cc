#include "calls/results.h"

#include "calls/enums.h"

namespace bridge {
namespace {

class Writer {
 public:
  Writer(Environment& environment, Mode mode, Call& call)
      : objects_(environment.objects), env_(environment.env), mode_(mode), call_(call) {}

  // One value is returned bare, several as a record in which the C result is `rv`.
  napi_value writeAll() {
    const Function& function = call_.function;
    const bool reportsSuccess = function.flags & Function::kReportsSuccess;
    if (reportsSuccess && !call_.result.boolean) return Napi::Env(env_).Null();
    if (!reportsSuccess && std::ranges::none_of(function.params, &Param::isOutput)) {
      return writeReturned();
    }
    std::vector<napi_property_descriptor> fields;
    auto add = [&](const char* name, napi_value value) {
      fields.push_back(
          {name, nullptr, nullptr, nullptr, nullptr, value, napi_default_jsproperty, nullptr});
    };
    if (function.result.type > Type::Status && !reportsSuccess) {
      add("rv", writeReturned());
    }
    for (size_t i = 0; i < function.params.size(); i++) {
      const Param& param = function.params[i];
      if (param.isOutput()) add(param.name, writeOutput(param, call_.outputAt(i)));
    }
    if (fields.size() == 1) return fields[0].value;
    const Napi::Object record = Napi::Object::New(env_);
    check(napi_define_properties(env_, record, fields.size(), fields.data()));
    return record;
  }

  napi_value writeReturned() {
    const Param& param = call_.function.result;
    return param.role == Role::OutList ? writeOutput(param, call_.returned())
                                       : write(param, call_.result);
  }

 private:
  napi_value writeOutput(const Param& param, List list) {
    if (param.role == Role::Out) return write(param, loadElement(param, list.data, 0));
    Napi::Array array = Napi::Array::New(env_, list.count);
    for (uint32_t i = 0; i < list.count; i++)
      array.Set(i, write(param, loadElement(param, list.data, i)));
    return array;
  }

  napi_value write(const Param& param, Value value) {
    if (isHandle(param.type)) return writeHandle(param, param.objectIn(value));
    if (param.type == Type::Enum) {
      value.i32 = fromLibrary(call_.library.enums[param.detail], value.i32);
    } else if (param.type == Type::String && !value.string && param.flags & Param::kNullable) {
      return Napi::Env(env_).Null();
    }
    if (!(param.flags & Param::kBytes) || !value.string) return writePlain(env_, param.type, value);
    napi_value bytes;
    const uint32_t length = *static_cast<uint32_t*>(call_.args[param.length].pointer);
    check(napi_create_string_latin1(env_, value.string, length, &bytes));
    return bytes;
  }

  napi_value writeHandle(const Param& param, void* object) {
    if (!object && call_.failure) return writePlain(env_, Type::Int32, {});
    if (!object && !(call_.library.kinds[param.detail].flags & Kind::kNullIsValue)) {
      return Napi::Env(env_).Null();
    }
    Slot& slot = objects_.adopt(*call_.resultOwner, param, object, call_.secured);
    objects_.countReturn(slot, receiverOf(mode_));
    if (call_.function.flags & Function::kUncountedContext) slot.owner->uncounted = true;
    if (call_.parent && slot.owner->kindOf(slot).flags & Kind::kDependent) {
      objects_.addDependent(*call_.parent, slot);
    }
    if (&param == &call_.function.result) call_.subject = &slot;
    return writePlain(env_, Type::Double, {.f64 = slot.handle});
  }

  Objects& objects_;
  napi_env env_;
  Mode mode_;
  Call& call_;
};

void keepArguments(Objects& objects, Call& call) {
  for (double handle : call.kept) {
    if (Slot* kept = objects.table.find(handle)) {
      objects.attachmentsOf(*call.subject).kept.push_back(handle);
      kept->held++;
    }
  }
}

void handleFailure(Environment& environment, Mode mode, Call& call) {
  const Failure& failure = *call.failure;
  const bool fromLibrary = failure.number != 0;
  if (mode <= Mode::Strict && fromLibrary) {
    call.owner->errorNumber = failure.number;
    call.owner->errorMessage = failure.message;
  }
  if (mode != Mode::Lenient || !fromLibrary) {
    discardResults(environment, call);
    throw failure;
  }
  // Without a context there is no error code to leave it in.
  if (!call.owner->context)
    environment.warn.Call({Napi::String::New(environment.env, failure.message)});
}

}  // namespace

[[gnu::noinline]] napi_value writeResults(Environment& environment, Mode mode, Call& call) {
  if (call.function.flags & Function::kDefines) call.owner->definitions++;
  if (mode <= Mode::Strict) call.owner->errorNumber = 0;
  if (call.failure) handleFailure(environment, mode, call);
  // Setters on Array.prototype could otherwise call us while results are half written.
  struct Converting {
    bool& flag;
    ~Converting() { flag = false; }
  } converting{environment.converting = true};
  const napi_value value = Writer(environment, mode, call).writeAll();
  call.secured = false;
  if (!call.failure) keepArguments(environment.objects, call);
  return value;
}

napi_value writeOnlyResult(Environment& environment, Mode mode, Call& call) {
  if (call.failure) return writeResults(environment, mode, call);
  if (mode <= Mode::Strict) call.owner->errorNumber = 0;
  return Writer(environment, mode, call).writeReturned();
}

void discardResults(Environment& environment, Call& call) {
  if (!std::exchange(call.secured, false)) return;
  call.forEachResult([&](const Param& param, void* place) {
    if (!isHandle(param.type) || param.flags & Param::kBorrowed) return;
    void* object = param.objectIn(loadElement(param, place, 0));
    if (object)
      environment.objects.release(*call.resultOwner, {&call.library.kinds[param.detail], object});
  });
}

napi_value writePlain(napi_env env, Type type, Value value) {
  napi_value result = nullptr;
  switch (type) {
    case Type::Bool:
      check(napi_get_boolean(env, value.boolean, &result));
      break;
    case Type::Int32:
    case Type::Enum:
      check(napi_create_int32(env, value.i32, &result));
      break;
    case Type::Uint8:
      check(napi_create_uint32(env, value.u8, &result));
      break;
    case Type::Size:
      check(napi_create_double(env, static_cast<double>(value.u64), &result));
      break;
    case Type::Uint32:
      check(napi_create_uint32(env, value.u32, &result));
      break;
    case Type::Int64:
      check(napi_create_bigint_int64(env, value.i64, &result));
      break;
    case Type::Uint64:
      check(napi_create_bigint_uint64(env, value.u64, &result));
      break;
    case Type::Float:
    case Type::Double:
      check(napi_create_double(env, type == Type::Float ? value.f32 : value.f64, &result));
      break;
    case Type::String:
      check(napi_create_string_utf8(env, value.string ? value.string : "", NAPI_AUTO_LENGTH,
                                    &result));
      break;
    default:
      check(napi_get_undefined(env, &result));
  }
  return result;
}

}  // namespace bridge
