#pragma once

#include <memory>
#include <string>

namespace bridge {

// An error on its way to JavaScript. Plain data, so that any thread can make one.
struct Failure {
  enum class Class { Type, Range, Solver, AlreadyThrown };

  Class errorClass;
  std::string message;
  const char* code = "";  // for Solver: the stable code that users see
  int number = 0;         // the library's own error number, if the library reported it

  static Failure type(std::string message) { return {Class::Type, std::move(message)}; }
  static Failure range(std::string message) { return {Class::Range, std::move(message)}; }
  static Failure solver(const char* code, std::string message, int number = 0) {
    return {Class::Solver, std::move(message), code, number};
  }
  static Failure alreadyThrown() { return {Class::AlreadyThrown, {}}; }

  // Describes the C++ exception being handled.
  static Failure fromCurrentException();
};

// For a library's error handler, which must return normally. The first report of a call counts.
void reportFailure(Failure failure);

// Removes and returns what was reported on this thread.
std::unique_ptr<Failure> takeReportedFailure();

}  // namespace bridge
