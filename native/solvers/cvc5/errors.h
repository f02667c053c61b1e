// cvc5 keeps the error of a thread's last call, until its next call.
#pragma once

#include <optional>

#include "failure.h"
#include "generated/cvc5.h"

namespace bridge::cvc5 {

// How the message begins where cvc5 would have ended the process.
inline constexpr std::string_view kInternalError = "cvc5 met an internal error in ";

inline const char* lastError() {
  static const auto hasError = original<bool()>(library, "has_error");
  static const auto message = original<const char*()>(library, "get_error_message");
  return hasError() ? message() : nullptr;
}

inline std::optional<Failure> failureOf(const char* caller) {
  const char* message = lastError();
  if (!message) return {};
  const bool isInternal = std::string_view(message).starts_with(kInternalError);
  return Failure::solver(isInternal ? "internal" : "invalid-argument",
                         std::string(caller) + ": " + message);
}

}  // namespace bridge::cvc5
