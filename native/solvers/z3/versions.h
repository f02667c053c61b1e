// Makes a libz3 of another release safe to call.
#pragma once

namespace bridge::z3 {

// Throws an "unsupported" Failure for a library that is too old.
void adaptToLoadedVersion();

}  // namespace bridge::z3
