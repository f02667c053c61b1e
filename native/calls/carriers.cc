#include "calls/carriers.h"

namespace bridge {
namespace {

bool isDigits(std::string_view text) {
  return !text.empty() && text.find_first_not_of("0123456789") == text.npos;
}

}  // namespace

void Carrier::setText(std::string_view text) const {
  *static_cast<const char**>(value().pointer) = call_.arena->copy(text.data(), text.size());
}

void Carrier::refuse(const std::string& wanted) const {
  throw Failure::range(std::string(call_.function.name) + ": " +
                       call_.function.params[position_].name + " must be " + wanted);
}

BigNumbers::BigNumbers(Call& call, size_t position, bool rational)
    : Carrier(call, position), rational_(rational) {
  const Param& param = call.function.params[position];
  std::vector<std::string> parts;
  auto add = [&](std::string_view text) {
    const size_t slash = rational ? text.find('/') : text.npos;
    const auto numerator = text.substr(0, slash);
    const auto denominator = slash == text.npos ? "1" : text.substr(slash + 1);
    if (!isDigits(numerator.substr(numerator.starts_with('-'))) || !isDigits(denominator) ||
        denominator.find_first_not_of('0') == text.npos) {
      refuse(rational ? "a fraction in decimal digits" : "an integer in decimal digits");
    }
    parts.emplace_back(numerator);
    if (rational) parts.emplace_back(denominator);
  };
  if (param.role == Role::InArray) {
    const auto texts = static_cast<const char**>(value().pointer);
    for (const char* text : std::span(texts, call.args[param.length].u32)) add(text);
  } else {
    add(param.role == Role::In ? value().string : "0");
  }
  const auto initialize = symbol<void(Integer*)>("__gmpz_init");
  const auto read = symbol<int(Integer*, const char*, int)>("__gmpz_set_str");
  const auto reduce = symbol<void(Integer*)>("__gmpq_canonicalize");
  integers_.resize(parts.size());
  for (size_t i = 0; i < parts.size(); i++) {
    initialize(&integers_[i]);
    read(&integers_[i], parts[i].c_str(), 10);
    if (rational && i % 2) reduce(&integers_[i - 1]);
  }
}

BigNumbers::~BigNumbers() {
  for (Integer& integer : integers_) symbol<void(Integer*)>("__gmpz_clear")(&integer);
}

std::string BigNumbers::textOf(Integer& integer) const {
  std::string text(size_t{20} * std::abs(integer.size) + 3, '\0');
  return symbol<char*(char*, int, Integer*)>("__gmpz_get_str")(text.data(), 10, &integer);
}

void BigNumbers::finish() {
  if (call_.function.params[position_].role != Role::Out) return;
  const std::string denominator = rational_ ? textOf(integers_[1]) : "1";
  setText(textOf(integers_[0]) + (denominator == "1" ? "" : "/" + denominator));
}

Stream::Stream(Call& call, size_t position) : Carrier(call, position) {
  const bool reads = call.function.params[position].role == Role::In;
  std::error_code ignored;
  if (reads && std::filesystem::is_directory(value().string, ignored)) refuse("a file");
  file_ = reads ? std::fopen(value().string, "rb") : std::tmpfile();
  if (file_) return;
  throw Failure::solver(
      "file-access", std::string("cannot open ") + (reads ? value().string : "a temporary file"));
}

void Stream::finish() {
  if (call_.function.params[position_].role != Role::Out) return;
  std::string text(std::max(0L, std::ftell(file_)), '\0');
  std::rewind(file_);
  setText({text.data(), std::fread(text.data(), 1, text.size(), file_)});
}

void ParserMessage::finish() {
  if (message_) reportFailure(Failure::solver("parser-error", message_));
}

}  // namespace bridge
