// An addon whose one function does nothing: the least that a call from JavaScript can cost.
#include <node_api.h>

static napi_value nothing(napi_env env, napi_callback_info info) { return NULL; }

NAPI_MODULE_INIT() {
  napi_value function;
  napi_create_function(env, "nothing", NAPI_AUTO_LENGTH, nothing, NULL, &function);
  return function;
}
