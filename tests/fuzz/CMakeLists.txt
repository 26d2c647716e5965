# The targets are linked into `fuzzer` for libFuzzer, and into a test that replays the findings.
set(database ${CMAKE_CURRENT_BINARY_DIR}/database)
set(release ${PROJECT_SOURCE_DIR}/tests/releases/0.1.0+1/throng.db.gz)
add_custom_command(OUTPUT ${database}/throng.db
  COMMAND ${CMAKE_COMMAND} -E make_directory ${database}
  COMMAND gzip --decompress --stdout ${release} > ${database}/throng.db
  DEPENDS ${release}
  VERBATIM)

file(GLOB sources CONFIGURE_DEPENDS targets/*.c)
add_library(fuzz_targets STATIC ${sources})
throng_embed(fuzz_targets fuzz_database ${database} DEPENDS ${database}/throng.db)
file(GLOB originals CONFIGURE_DEPENDS originals/*.yaml)
throng_embed(fuzz_targets fuzz_originals ${CMAKE_CURRENT_SOURCE_DIR}/originals DEPENDS ${originals})
target_include_directories(fuzz_targets PUBLIC . ../unit PRIVATE ${PROJECT_SOURCE_DIR}/clients/c)
target_link_libraries(fuzz_targets PUBLIC throng_cli PkgConfig::sqlite3 PkgConfig::cmocka)
target_link_options(fuzz_targets INTERFACE LINKER:--wrap=archive_load)
set_source_files_properties(targets/archives.c PROPERTIES COMPILE_OPTIONS -g0)  # as for throng_toy

add_executable(test_findings test_findings.c)
target_link_libraries(test_findings PRIVATE fuzz_targets)
target_compile_definitions(test_findings PRIVATE FINDINGS="${CMAKE_CURRENT_SOURCE_DIR}/findings")
add_test(NAME findings COMMAND test_findings)
set_tests_properties(findings PROPERTIES TIMEOUT 300)

if(THRONG_FUZZ)
  add_executable(fuzzer fuzzer.c mutator.c)
  target_link_libraries(fuzzer PRIVATE fuzz_targets)
  target_link_options(fuzzer PRIVATE -fsanitize=fuzzer)
  add_dependencies(fuzzer throng_python)  # for the seeds
endif()
