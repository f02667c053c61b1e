// When a check with assumptions finds a conflict that needs none of them, Yices drops the conflict
// with the assumptions, and may later answer sat. These replacements remember it until its scope
// ends.
#pragma once

#include <cstdint>

namespace bridge::yices {

void* makeContext(void* instance, void* config);
void resetContext(void* instance, void* context);
int32_t pushScope(void* instance, void* context);
bool pushUnlessUnsat(void* instance, void* context);
int32_t popScope(void* instance, void* context);
int32_t checkContext(void* instance, void* context, void* params);
int32_t checkAssuming(void* instance, void* context, void* params, uint32_t count,
                      const int32_t* assumptions);

}  // namespace bridge::yices
