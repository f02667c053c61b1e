#include "calls/arguments.h"

#include <cmath>

#include "calls/enums.h"

namespace bridge {
namespace {

// The caller chooses the size of some out arrays.
constexpr size_t kMaxOutputs = size_t{1} << 28;

constexpr double kMaxSafeInteger = 9007199254740991.0;

class Reader {
 public:
  Reader(const Binding& binding, Call& call, Arena& arena, std::vector<Slot*>* pins)
      : binding_(binding),
        environment_(binding.environment),
        env_(environment_.env),
        call_(call),
        arena_(arena),
        pins_(pins) {
    environment_.refuseReentry();
    environment_.converting = true;
  }
  ~Reader() { environment_.converting = false; }

  void readAll(std::span<const napi_value> values) {
    const auto params = call_.function.params;
    call_.arena = &arena_;
    call_.args = arena_.allocate<Value>(params.size());
    size_t next = 0;
    bool hasOutputs = false;
    for (size_t i = 0; i < params.size(); i++) {
      const Param& param = params[i];
      if (param.role == Role::In) {
        call_.args[i] = read(param, next < values.size() ? values[next] : undefined());
        next++;
      } else if (param.role == Role::InArray) {
        call_.args[i].pointer = readArray(param, values.subspan(std::min(next++, values.size())));
      } else {
        hasOutputs |= param.role != Role::Length || param.flags & Param::kIndirect;
      }
    }
    if (call_.parent) call_.subject = call_.parent;
    if (!call_.owner) call_.owner = &environment_.objects.rootOf(call_.library);
    if (!call_.resultOwner) call_.resultOwner = call_.owner;
    if (hasOutputs) allocateOutputs();
  }

  Value read(const Param& param, napi_value value) {
    switch (param.type) {
      case Type::Handle:
        return {.pointer = readHandle(param, value)};
      case Type::Index:
        return {.i32 = indexOf(readHandle(param, value))};
      case Type::Uint8:
        return {.u8 = static_cast<uint8_t>(readInteger(param, value, 0, UINT8_MAX))};
      case Type::Size:
        return {.i64 = readInteger(param, value, 0, kMaxSafeInteger)};
      case Type::Bool:
        return {.boolean = readBool(param, value)};
      case Type::Int32:
        return {.i32 = static_cast<int32_t>(readInteger(param, value, INT32_MIN, INT32_MAX))};
      case Type::Uint32:
        return {.u32 = static_cast<uint32_t>(readInteger(param, value, 0, UINT32_MAX))};
      case Type::Int64:
      case Type::Uint64:
        return read64(param, value);
      case Type::Float:
        return {.f32 = static_cast<float>(readNumber(param, value))};
      case Type::Double:
        return {.f64 = readNumber(param, value)};
      case Type::Enum:
        return {.i32 = readEnum(param, value)};
      case Type::String:
        return {.string = readString(param, value)};
      case Type::Callback:
        if (typeOf(value) != napi_function) refuse(param, "a function", value);
        return {.pointer = value};  // replaced by attachCallbacks
      default:
        return {};
    }
  }

 private:
  napi_value undefined() const { return Napi::Env(env_).Undefined(); }
  napi_valuetype typeOf(napi_value value) const { return Napi::Value(env_, value).Type(); }

  std::string subject(const Param& param) const {
    std::string text = std::string(call_.function.name) + ": " + param.name;
    return param.role == Role::InArray && element_ >= 0
               ? text + "[" + std::to_string(element_) + "]"
               : text;
  }

  std::string describe(napi_value value) const {
    static const char* const kNames[] = {"undefined", "null",       "a boolean",
                                         "a number",  "a string",   "a symbol",
                                         "an object", "a function", "an object"};
    const napi_valuetype type = typeOf(value);
    if (type != napi_number && type != napi_bigint) return kNames[type];
    return Napi::Value(env_, value).ToString().Utf8Value();
  }

  [[noreturn]] void refuse(const Param& param, const std::string& wanted, napi_value value,
                           Failure::Class errorClass = Failure::Class::Type) const {
    throw Failure{errorClass, subject(param) + " must be " + wanted + ", got " + describe(value)};
  }

  double readNumber(const Param& param, napi_value value) const {
    double number;
    if (napi_get_value_double(env_, value, &number) != napi_ok) refuse(param, "a number", value);
    return number;
  }

  int64_t readInteger(const Param& param, napi_value value, double low, double high) const {
    const double number = readNumber(param, value);
    if (!(number >= low && number <= high) || number != std::floor(number)) {
      refuse(param,
             "an integer from " + std::to_string(static_cast<int64_t>(low)) + " to " +
                 std::to_string(static_cast<int64_t>(high)),
             value, Failure::Class::Range);
    }
    return static_cast<int64_t>(number);
  }

  Value read64(const Param& param, napi_value value) const {
    const bool isSigned = param.type == Type::Int64;
    if (typeOf(value) == napi_number) {
      return {.i64 = readInteger(param, value, isSigned ? -kMaxSafeInteger : 0, kMaxSafeInteger)};
    }
    Value result;
    bool exact;
    const napi_status status = isSigned
                                   ? napi_get_value_bigint_int64(env_, value, &result.i64, &exact)
                                   : napi_get_value_bigint_uint64(env_, value, &result.u64, &exact);
    if (status != napi_ok) refuse(param, "a bigint", value);
    if (!exact) {
      refuse(param, isSigned ? "a signed 64-bit integer" : "an unsigned 64-bit integer", value,
             Failure::Class::Range);
    }
    return result;
  }

  // Programs ported from C write 0 and 1.
  bool readBool(const Param& param, napi_value value) const {
    bool truth;
    if (napi_get_value_bool(env_, value, &truth) == napi_ok) return truth;
    double number = -1;
    napi_get_value_double(env_, value, &number);
    if (number != 0 && number != 1) refuse(param, "a boolean", value);
    return number == 1;
  }

  int32_t readEnum(const Param& param, napi_value value) const {
    const Enum& type = call_.library.enums[param.detail];
    const double number = readNumber(param, value);
    for (int32_t member : type.values) {
      if (member == number) return toLibrary(type, member);
    }
    refuse(param, std::string("a member of ") + type.name, value, Failure::Class::Range);
  }

  const char* readString(const Param& param, napi_value value) {
    size_t length;
    if (napi_get_value_string_utf8(env_, value, nullptr, 0, &length) != napi_ok) {
      if (param.flags & Param::kNullable && typeOf(value) == napi_null) return nullptr;
      refuse(param, "a string", value);
    }
    char* text = arena_.allocate<char>(length + 1);
    check(napi_get_value_string_utf8(env_, value, text, length + 1, &length));
    if (param.flags & Param::kBytes) {
      if (call_.args[param.length].u32 > length) {
        throw Failure::range(subject(param) + " has only " + std::to_string(length) + " bytes");
      }
    } else if (std::memchr(text, 0, length)) {
      throw Failure::range(subject(param) + " must not contain NUL, which would end it early");
    }
    return text;
  }

  void* readHandle(const Param& param, napi_value value) {
    double handle = -1;
    napi_get_value_double(env_, value, &handle);
    Slot* slot = environment_.objects.table.find(handle);
    if (!slot || !slot->owner->accepts(*slot, call_.library, param)) {
      return readInvalidHandle(param, value, handle, slot);
    }
    Owner& owner = *slot->owner;
    if (owner.closing) throw Failure::type(subject(param) + " belongs to a deleted context");
    if (param.flags & Param::kTarget) {
      call_.resultOwner = &owner;
    } else if (owner.context && !call_.owner) {
      call_.owner = &owner;
    } else if (owner.context && call_.owner != &owner &&
               !(owner.kindOf(*slot).flags & Kind::kPortable)) {
      throw Failure::type(subject(param) + " belongs to another context");
    }
    if (!call_.subject || call_.subject->object == call_.subject->owner->context) {
      call_.subject = slot;
    }
    if (param.flags & Param::kParent) call_.parent = slot;
    if (param.flags & Param::kKept) call_.kept.push_back(handle);
    if (pins_) {
      pins_->push_back(slot);
      slot->held++;
    }
    return slot->object;
  }

  void* readInvalidHandle(const Param& param, napi_value value, double handle, Slot* slot) const {
    if (param.flags & Param::kNullable && (handle == 0 || typeOf(value) == napi_null)) {
      return nullptr;
    }
    const std::string wanted = std::string("a ") + call_.library.kinds[param.detail].label;
    if (slot) {
      throw Failure::type(subject(param) + " must be " + wanted + ", got a " +
                          slot->owner->kindOf(*slot).label);
    }
    if (environment_.objects.table.isStale(handle)) {
      throw Failure::type(subject(param) + " is stale: it was released, or its context deleted");
    }
    if (handle == 0) {
      throw Failure::type(subject(param) + " must be " + wanted +
                          ", got the null handle that a failed call returns");
    }
    refuse(param, wanted + " handle", value);
  }

  void* readArray(const Param& param, std::span<const napi_value> rest) {
    const napi_value array = rest.empty() ? undefined() : rest.front();
    const bool spread = binding_.mode >= Mode::Internal && typeOf(array) == napi_number;
    uint32_t length = static_cast<uint32_t>(rest.size());
    element_ = -1;
    if (!spread && napi_get_array_length(env_, array, &length) != napi_ok) {
      refuse(param, "an array", array);
    }
    if (param.flags & Param::kDoubled && length % 2) {
      throw Failure::range(subject(param) + " must have an even number of elements");
    }
    setLength(param, param.flags & Param::kDoubled ? length / 2 : length);
    void* elements = arena_.allocate<char>(length * sizeOf(param.type));
    for (element_ = 0; element_ < length; element_++) {
      napi_value element = spread ? rest[element_] : nullptr;
      if (!spread && napi_get_element(env_, array, element_, &element) != napi_ok) {
        throw Failure::alreadyThrown();
      }
      const Value value = read(param, element);
      std::memcpy(elementAt(param, elements, element_), &value, sizeOf(param.type));
    }
    return elements;
  }

  void setLength(const Param& param, uint32_t length) {
    uint32_t& shared = call_.args[param.length].u32;
    if (knownLengths_ >> param.length & 1 && shared != length) {
      throw Failure::range(subject(param) + " must have " + std::to_string(shared) +
                           " elements like the array before it, got " + std::to_string(length));
    }
    knownLengths_ |= 1u << param.length;
    shared = length;
  }

  void allocateOutputs() {
    for (size_t i = 0; i < call_.function.params.size(); i++) {
      const Param& param = call_.function.params[i];
      if (param.role == Role::InArray || !(param.flags & Param::kIndirect)) continue;
      const size_t count = param.role == Role::OutArray ? call_.args[param.length].u32 : 1;
      if (count > kMaxOutputs) {
        throw Failure::range(std::string(call_.function.name) + ": " +
                             call_.function.params[param.length].name + " is too large");
      }
      const size_t size = param.role == Role::OutList ? sizeof(List) : sizeOf(param.type);
      call_.args[i].pointer = arena_.allocate<char>(count * size);
    }
  }

  const Binding& binding_;
  Environment& environment_;
  napi_env env_;
  Call& call_;
  Arena& arena_;
  std::vector<Slot*>* pins_;
  uint32_t knownLengths_ = 0;
  int64_t element_ = -1;
};

}  // namespace

void readArguments(const Binding& binding, std::span<const napi_value> values, Call& call,
                   Arena& arena, std::vector<Slot*>* pins) {
  Reader(binding, call, arena, pins).readAll(values);
  if (call.function.flags & Function::kWithoutCallbacks && call.subject->attached &&
      call.owner->attachments[call.subject].callbacks) {
    throw Failure::solver("unsupported", std::string(call.function.name) +
                                             ": an object with callbacks cannot be copied");
  }
}

Value readCallbackResult(const Binding& binding, const Callback& callback, napi_value value,
                         Owner& owner, Arena& arena) {
  Call call(binding.library, binding.function);
  call.owner = &owner;
  Param result = callback.result;
  result.name = "the callback's result";
  return Reader(binding, call, arena, nullptr).read(result, value);
}

Owner& readContext(Environment& environment, napi_value value) {
  double handle = -1;
  napi_get_value_double(environment.env, value, &handle);
  Slot* slot = environment.objects.table.find(handle);
  if (!slot || !(slot->owner->kindOf(*slot).flags & Kind::kContext) || slot->owner->closing) {
    throw Failure::type("expected the handle of a context that has not been deleted");
  }
  return *slot->owner;
}

}  // namespace bridge
