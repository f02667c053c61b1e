// N-API, and the conversions between its errors and ours.
#pragma once

#include <napi.h>

#include "failure.h"

namespace bridge {

// N-API calls fail when JavaScript threw, memory ran out, or the thread is being terminated.
inline void check(napi_status status) {
  if (status == napi_ok) return;
  if (status == napi_pending_exception) throw Failure::alreadyThrown();
  throw Failure::range("a value is too large for JavaScript, or of the wrong type");
}

}  // namespace bridge
