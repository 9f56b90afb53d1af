# The C++ core, natively and as WebAssembly. `node scripts/compile.js` lists the usual configurations.
cmake_minimum_required(VERSION 3.20)
project(ratebook LANGUAGES C CXX)

option(RATEBOOK_TESTS "Build the Google Test suite" OFF)
option(RATEBOOK_BENCHMARKS "Build the Google Benchmark suite" OFF)
option(RATEBOOK_FUZZERS "Build the libFuzzer targets (needs Clang)" OFF)
option(RATEBOOK_SANITIZE "Build with ASan and UBSan" OFF)
option(RATEBOOK_SCALAR "Build without SIMD, to measure what it gains" OFF)

set(CMAKE_C_STANDARD 11)
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

# Debug builds keep assertions, and optimise enough for the randomised tests to be quick.
add_compile_options($<$<CONFIG:Debug>:-O1> -ffile-prefix-map=${PROJECT_SOURCE_DIR}/=)
add_compile_definitions($<$<CONFIG:Debug>:_GLIBCXX_ASSERTIONS>)
set(CMAKE_CXX_FLAGS_DEBUG -g1)
set(CMAKE_C_FLAGS_DEBUG -g1)

if(RATEBOOK_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_link_options(-fsanitize=address,undefined)
endif()
if(RATEBOOK_SCALAR)
  add_compile_definitions(RATEBOOK_SCALAR)
elseif(EMSCRIPTEN)
  add_compile_options(-msimd128)
  add_link_options(-msimd128)
endif()

include(cmake/croaring.cmake)

# Natively, type information stays: a user's sanitizer reads it.
set(lean_flags -fno-exceptions $<$<BOOL:${EMSCRIPTEN}>:-fno-rtti>)

# The library. Its users see src/include alone; the wire and the tests see all of src.
file(GLOB_RECURSE core_sources CONFIGURE_DEPENDS src/*.cpp)
file(GLOB wire_sources CONFIGURE_DEPENDS src/wire/*.cpp)
list(REMOVE_ITEM core_sources ${wire_sources})
add_library(ratebook_core STATIC ${core_sources})
add_library(ratebook::ratebook ALIAS ratebook_core)
target_include_directories(ratebook_core PRIVATE src PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/src/include>)
target_compile_features(ratebook_core PUBLIC cxx_std_20)
target_compile_options(ratebook_core PRIVATE ${lean_flags} -Wall -Wextra)
target_link_libraries(ratebook_core PRIVATE $<BUILD_INTERFACE:croaring>)

# The requests and replies that carry calls of the library to and from JavaScript.
add_library(ratebook_wire STATIC EXCLUDE_FROM_ALL ${wire_sources})
target_include_directories(ratebook_wire PUBLIC src)
target_compile_options(ratebook_wire PRIVATE ${lean_flags} PUBLIC -Wall -Wextra)
target_link_libraries(ratebook_wire PUBLIC ratebook_core)

include(cmake/install.cmake)
if(EMSCRIPTEN)
  include(cmake/wasm.cmake)
endif()
include(cmake/tests.cmake)
