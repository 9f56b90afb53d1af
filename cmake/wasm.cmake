# The WebAssembly module: ratebook.wasm and its glue, ratebook.js.

# The download has a budget, so only the innermost loops are compiled for speed alone. What they call a row at
# a time is balanced, and the rest is compiled for size. In the first group, [[gnu::cold]] marks the
# functions that run once a call or less, to the same end. Names are relative to src/.
function(optimise flags)
  list(TRANSFORM ARGN REPLACE "(.+)" "src/\\1.cpp")
  set_source_files_properties(${ARGN} PROPERTIES COMPILE_OPTIONS "${flags}")
endfunction()
optimise("-O3;-fno-unroll-loops"
  base/bitmap base/checksum base/row_set table/predicate table/run_index
  price/lookup price/options price/counting/candidate_counts book/night_pricer wire/batch_finder
)
optimise(-Os
  base/bytes base/civil base/decimal base/json base/sort
  table/base_column table/code_set table/dictionary table/id_link table/overlay table/packed
  table/sorted_values table/table table/table_draft
  query/ordered_rows price/ranking calendar/busy_index calendar/calendar calendar/occupancy
  book/ordered_stays book/stays wire/results
)

add_executable(ratebook bindings/module.cpp)
target_link_libraries(ratebook PRIVATE ratebook_wire)
target_compile_options(ratebook PRIVATE -fno-exceptions)

# The linker optimises bitcode as a whole by itself. Passing it -flto as well would ask for bitcode system
# libraries, which Debian's Emscripten does not ship. It also turns inlining off unless that is asked for.
foreach(target ratebook ratebook_wire ratebook_core croaring)
  target_compile_options(${target} PRIVATE -flto -finline-functions $<$<CONFIG:Release>:-Oz>)
endforeach()

# web/runtime/load/wasm.ts creates the memory, and holds the same initial size.
# TOTAL_STACK is the name of STACK_SIZE that every version knows.
target_link_options(ratebook PRIVATE
  -lembind --no-entry
  -sMODULARIZE -sEXPORT_ES6 -sENVIRONMENT=web,worker
  -sDYNAMIC_EXECUTION=0 -sFILESYSTEM=0 -sSUPPORT_LONGJMP=0
  -sINCOMING_MODULE_JS_API=instantiateWasm,wasmMemory,print,printErr
  -sIMPORTED_MEMORY -sINITIAL_MEMORY=2MB -sTOTAL_STACK=256KB -sMAXIMUM_MEMORY=4GB
  -sALLOW_MEMORY_GROWTH -sMEMORY_GROWTH_GEOMETRIC_STEP=0.05 -sABORTING_MALLOC=0
  # By default, the fast files inline long functions of the standard library, which only adds to the download.
  -Wl,-mllvm,-inlinehint-threshold=100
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
