# CRoaring is fetched once, into a folder that every configuration shares.
set(croaring_dir ${PROJECT_SOURCE_DIR}/build/croaring)
find_program(NODE node REQUIRED)
execute_process(COMMAND ${NODE} ${PROJECT_SOURCE_DIR}/scripts/fetch-croaring.js COMMAND_ERROR_IS_FATAL ANY)

# Its objects go into the core, so that there is one library to install.
add_library(croaring OBJECT ${croaring_dir}/roaring.c)
target_include_directories(croaring SYSTEM PUBLIC ${croaring_dir})
# Without AVX and NEON, native tests and fuzzers run the code that WebAssembly runs, and compile sooner.
target_compile_definitions(croaring PUBLIC ROARING_DISABLE_X64 DISABLENEON)
target_compile_options(croaring PRIVATE -w)
