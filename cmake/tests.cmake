# Tests, benchmarks and fuzzers. Each includes the core from src/ and shared helpers from tests/.

function(use_core name)
  target_include_directories(${name} PRIVATE src tests)
  target_compile_options(${name} PRIVATE -Wall -Wextra)
  target_link_libraries(${name} PRIVATE ratebook_core)
endfunction()

function(add_test_program name)
  add_executable(${name} ${ARGN})
  use_core(${name})
endfunction()

if(RATEBOOK_TESTS)
  file(GLOB test_sources CONFIGURE_DEPENDS tests/core/*.cpp)
  add_test_program(core_tests ${test_sources})
  # Test macros are slow to optimise, and the time goes to the core anyway.
  target_compile_options(core_tests PRIVATE -O0)

  if(EMSCRIPTEN)
    set(GOOGLETEST_SOURCE /usr/src/googletest CACHE PATH "Google Test's source tree")
    set(gtest_dir ${GOOGLETEST_SOURCE}/googletest)
    add_library(gtest STATIC ${gtest_dir}/src/gtest-all.cc ${gtest_dir}/src/gtest_main.cc)
    target_include_directories(gtest SYSTEM PUBLIC ${gtest_dir}/include PRIVATE ${gtest_dir})
    target_compile_options(gtest PRIVATE -O0 -w)
    target_link_libraries(core_tests PRIVATE gtest)
    target_link_options(core_tests PRIVATE
      -O1 -sENVIRONMENT=node -sNODERAWFS -sEXIT_RUNTIME -sSINGLE_FILE
      -sALLOW_MEMORY_GROWTH -sMAXIMUM_MEMORY=4GB -sTOTAL_STACK=1MB -sSTACK_OVERFLOW_CHECK=1
    )
    set_target_properties(core_tests PROPERTIES SUFFIX .cjs)
  else()
    find_package(GTest REQUIRED)
    target_link_libraries(core_tests PRIVATE GTest::gtest GTest::gtest_main)
  endif()

  enable_testing()
  add_test(NAME core COMMAND core_tests)
endif()

if(RATEBOOK_BENCHMARKS)
  find_package(benchmark REQUIRED)
  # WebAssembly is compiled for the machine that runs it, so the native build is too.
  target_compile_options(ratebook_core PUBLIC -march=native)
  file(GLOB benchmark_sources CONFIGURE_DEPENDS tests/bench/native/*.cpp)
  add_test_program(core_bench ${benchmark_sources})
  target_link_libraries(core_bench PRIVATE benchmark::benchmark benchmark::benchmark_main)
endif()

if(RATEBOOK_FUZZERS)
  target_compile_options(ratebook_core PRIVATE -fsanitize=fuzzer-no-link)
  target_compile_options(ratebook_wire PRIVATE -fsanitize=fuzzer-no-link)
  target_compile_options(croaring PRIVATE -fsanitize=fuzzer-no-link)
  add_custom_target(fuzzers)
  file(GLOB fuzzer_sources CONFIGURE_DEPENDS tests/fuzz/*_fuzzer.cpp)
  # Not instrumented for coverage, which should come from the core alone.
  add_library(fuzz_driver STATIC tests/fuzz/driver.cpp tests/fuzz/tour.cpp)
  use_core(fuzz_driver)
  target_link_libraries(fuzz_driver PUBLIC ratebook_wire)
  target_compile_definitions(fuzz_driver PRIVATE RATEBOOK_CORPUS="${PROJECT_SOURCE_DIR}/tests/fuzz/corpus")
  foreach(source IN LISTS fuzzer_sources)
    get_filename_component(name ${source} NAME_WE)
    add_test_program(${name} ${source})
    target_link_libraries(${name} PRIVATE fuzz_driver)
    target_compile_options(${name} PRIVATE -fsanitize=fuzzer)
    target_link_options(${name} PRIVATE -fsanitize=fuzzer)
    add_dependencies(fuzzers ${name})
  endforeach()
endif()
