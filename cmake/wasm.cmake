# The WebAssembly module: ratebook.wasm and its glue, ratebook.js.

add_executable(ratebook bindings/module.cpp)
target_link_libraries(ratebook PRIVATE ratebook_wire)
target_compile_options(ratebook PRIVATE -fno-exceptions)

# The linker optimises bitcode as a whole by itself. Passing it -flto as well would ask for bitcode system
# libraries, which Debian's Emscripten does not ship. It also turns inlining off unless that is asked for.
foreach(target ratebook ratebook_wire ratebook_core croaring)
  target_compile_options(${target} PRIVATE -flto -finline-functions $<$<CONFIG:Release>:-Oz>)
endforeach()

# One level will not do: -O2 throughout takes the download past its ceiling, and -Os throughout is both larger and
# slower than this. So the files that hold inner loops are exceptions. List one only if tests/bench/paired.js
# shows that it pays.
set(loops_over_rows
  src/base/json.cpp src/table/predicate.cpp src/table/sorted_values.cpp src/table/value.cpp
  src/table/run_index.cpp src/query/ordered_rows.cpp
  src/price/lookup.cpp src/price/options.cpp src/price/ranking.cpp src/price/counting/candidate_counts.cpp
  src/book/night_pricer.cpp src/library/finder.cpp src/library/results.cpp src/wire/encode_batch.cpp
  src/book/total/linear_steps.cpp src/table/prefix_index.cpp
)
set_source_files_properties(${loops_over_rows} PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-Os>)
# These need unrolling and SIMD, which no level for size gives.
set(loops_over_words src/base/bitmap.cpp src/base/checksum.cpp src/base/row_set.cpp)
set_source_files_properties(${loops_over_words} PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O2>)

# Even at -Oz the compiler inlines more than pays for itself. So does the linker below, which also copies code to
# hoist it. Holding both back, and the smaller allocator, take 9 kB off the download for a few percent of speed.
# Linking with -Oz is no option: it makes facets a third slower.
set(other_sources ${core_sources} ${wire_sources})
foreach(file ${loops_over_rows} ${loops_over_words})
  list(REMOVE_ITEM other_sources ${PROJECT_SOURCE_DIR}/${file})
endforeach()
set_source_files_properties(${other_sources} PROPERTIES COMPILE_OPTIONS "$<$<CONFIG:Release>:-mllvm;-inline-threshold=-30>")

# web/runtime/load/wasm.ts creates the memory, and holds the same initial size.
# TOTAL_STACK is the name of STACK_SIZE that every version knows.
target_link_options(ratebook PRIVATE
  -lembind --no-entry $<$<CONFIG:Release>:-Os>
  -Wl,-mllvm,-inline-threshold=0,-mllvm,-enable-pre=0,-mllvm,-enable-load-pre=0,-mllvm,-disable-machine-licm
  -sMODULARIZE -sEXPORT_ES6 -sENVIRONMENT=web,worker
  -sDYNAMIC_EXECUTION=0 -sFILESYSTEM=0 -sSUPPORT_LONGJMP=0 -sTEXTDECODER=2 -sEMBIND_STD_STRING_IS_UTF8=0
  -sINCOMING_MODULE_JS_API=instantiateWasm,wasmMemory,print,printErr
  -sIMPORTED_MEMORY -sINITIAL_MEMORY=2MB -sTOTAL_STACK=256KB -sMAXIMUM_MEMORY=4GB
  -sALLOW_MEMORY_GROWTH -sMEMORY_GROWTH_GEOMETRIC_STEP=0.05 -sABORTING_MALLOC=0 -sMALLOC=emmalloc
)

# With the stack below the data, an overflow traps instead of overwriting it. The versions in between tell the
# linker to put the data there too, so they check the stack pointer instead.
if(EMSCRIPTEN_VERSION VERSION_LESS_EQUAL 3.1.6 OR EMSCRIPTEN_VERSION VERSION_GREATER_EQUAL 3.1.54)
  target_link_options(ratebook PRIVATE -Wl,--stack-first)
else()
  target_link_options(ratebook PRIVATE -sSTACK_OVERFLOW_CHECK=2)
endif()

# Emscripten 6 may make the memory's buffer resizable, and browsers' TextDecoder refuses to read such a one.
if(EMSCRIPTEN_VERSION VERSION_GREATER_EQUAL 6.0.2)
  target_link_options(ratebook PRIVATE -sGROWABLE_ARRAYBUFFERS=0)
endif()
