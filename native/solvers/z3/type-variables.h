// Z3's translation crashes on an instance of a polymorphic function, and the C API cannot tell an
// instance from any other function. So nothing is translated out of a context with type variables.
#pragma once

namespace bridge::z3 {

bool isTranslatable(void* context);

// These return true, so that they can stand among a function's requirements.
bool noteTypeVariable(void* context);
bool noteText(void* context, const char* text);
bool noteFile(void* context, const char* path);

// A new context may have the address of a deleted one.
void forgetTypeVariables(void* context);

}  // namespace bridge::z3
