// The least that a call from JavaScript can cost.
#include <node_api.h>

static napi_value nothing(napi_env env, napi_callback_info info) { return NULL; }

// A getter's share of Node-API: two numbers in, one out, and no checks or solver.
static napi_value bare(napi_env env, napi_callback_info info) {
  napi_value values[2], result;
  size_t count = 2;
  double first, second;
  napi_get_cb_info(env, info, &count, values, NULL, NULL);
  napi_get_value_double(env, values[0], &first);
  napi_get_value_double(env, values[1], &second);
  napi_create_uint32(env, first < second, &result);
  return result;
}

NAPI_MODULE_INIT() {
  const napi_property_descriptor functions[] = {{"nothing", NULL, nothing}, {"bare", NULL, bare}};
  napi_define_properties(env, exports, 2, functions);
  return exports;
}
