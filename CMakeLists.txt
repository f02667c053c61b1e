# The same addon as binding.gyp builds, for cmake-js: npm run build:cmake.
cmake_minimum_required(VERSION 3.18)
project(z3_native CXX)

option(Z3_NATIVE_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS native/*.cc)
add_library(z3_native SHARED ${sources} ${CMAKE_JS_SRC})
set_target_properties(z3_native PROPERTIES
  OUTPUT_NAME z3-native PREFIX "" SUFFIX ".node" CXX_VISIBILITY_PRESET hidden)
target_compile_features(z3_native PRIVATE cxx_std_20)
target_include_directories(z3_native PRIVATE native)
target_include_directories(z3_native SYSTEM PRIVATE
  node_modules/node-addon-api node_modules/node-api-headers/include)
target_compile_definitions(z3_native PRIVATE
  NAPI_VERSION=8 NAPI_CPP_EXCEPTIONS NODE_API_SWALLOW_UNTHROWABLE_EXCEPTIONS)
find_package(Threads REQUIRED)
target_link_libraries(z3_native PRIVATE ${CMAKE_JS_LIB} ${CMAKE_DL_LIBS} Threads::Threads)

if(NOT MSVC)
  target_compile_options(z3_native PRIVATE -Wall -Wextra -Werror)
endif()

if(Z3_NATIVE_SANITIZE)
  set(sanitizers -fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer)
  target_compile_options(z3_native PRIVATE ${sanitizers} -O1 -g)
  target_link_options(z3_native PRIVATE ${sanitizers})
endif()
