#include "failure.h"

#include <exception>
#include <new>
#include <utility>

namespace bridge {
namespace {

// A raw pointer: a thread_local with a destructor would cost a check on every call.
thread_local Failure* reported = nullptr;

}  // namespace

Failure Failure::fromCurrentException() {
  try {
    throw;
  } catch (const Failure& failure) {
    return failure;
  } catch (const std::bad_alloc&) {
    return solver("out-of-memory", "out of memory");
  } catch (const std::exception& exception) {
    return solver("exception", exception.what());
  } catch (...) {
    return solver("exception", "the solver threw an unknown C++ exception");
  }
}

void reportFailure(Failure failure) {
  if (!reported) reported = new Failure(std::move(failure));
}

std::unique_ptr<Failure> takeReportedFailure() {
  return std::unique_ptr<Failure>(std::exchange(reported, nullptr));
}

}  // namespace bridge
