pkg_check_modules(cmocka REQUIRED IMPORTED_TARGET cmocka)

# throng_unit_tests(FOLDER [LINKS target...] [THREADED name...])
#
# Makes a CTest test NAME of each unit/FOLDER/test_NAME.c. The folder's other C files are fixtures
# that its tests share. The THREADED tests get the label that selects them for ThreadSanitizer, and
# the target threaded_tests builds them alone.
add_custom_target(threaded_tests)
function(throng_unit_tests folder)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "LINKS;THREADED")
  file(GLOB tests CONFIGURE_DEPENDS unit/${folder}/test_*.c)
  file(GLOB fixtures CONFIGURE_DEPENDS unit/${folder}/*.c)
  list(REMOVE_ITEM fixtures ${tests})
  add_library(${folder}_tests INTERFACE)
  target_include_directories(${folder}_tests INTERFACE unit)
  target_compile_definitions(${folder}_tests
    INTERFACE TEST_CASES="${CMAKE_CURRENT_SOURCE_DIR}/cases")
  target_link_libraries(${folder}_tests INTERFACE ${arg_LINKS} PkgConfig::cmocka)
  set(shared ${folder}_tests)
  if(fixtures)
    add_library(${folder}_fixtures OBJECT ${fixtures})
    target_link_libraries(${folder}_fixtures PRIVATE ${folder}_tests)
    list(APPEND shared ${folder}_fixtures)
  endif()
  foreach(source IN LISTS tests)
    get_filename_component(program ${source} NAME_WE)
    string(REGEX REPLACE "^test_" "" name ${program})
    add_executable(${program} ${source})
    target_link_libraries(${program} PRIVATE ${shared})
    add_test(NAME ${name} COMMAND ${program})
    set_tests_properties(${name} PROPERTIES TIMEOUT 300)
    if(name IN_LIST arg_THREADED)
      set_tests_properties(${name} PROPERTIES LABELS threaded)
      add_dependencies(threaded_tests ${program})
    endif()
  endforeach()
endfunction()

# It needs a daemon, so e2e/test_daemon_c_client.py runs it.
add_executable(c_client_check clients/c_client_check.c)
target_link_libraries(c_client_check PRIVATE throng_client m)

throng_unit_tests(codec LINKS throng_codec throng_base PkgConfig::jansson)
throng_unit_tests(steer LINKS throng_steer PkgConfig::jansson)
throng_unit_tests(data LINKS throng_data PkgConfig::sqlite3)
throng_unit_tests(scenario LINKS throng_scenario)
throng_unit_tests(analysis LINKS throng_learn)
throng_unit_tests(storage LINKS throng_storage throng_base PkgConfig::sqlite3)
throng_unit_tests(record LINKS throng_host PkgConfig::sqlite3 THREADED recorder)
throng_unit_tests(host LINKS throng_host PkgConfig::sqlite3 THREADED hosted_worlds sessions)
throng_unit_tests(jobs LINKS throng_host PkgConfig::sqlite3 THREADED jobs)
throng_unit_tests(net LINKS throng_net THREADED server)
throng_unit_tests(nats LINKS throng_cli)
throng_unit_tests(base LINKS throng_base THREADED pool)
throng_unit_tests(space LINKS throng_space)
throng_unit_tests(crowd LINKS throng_crowd)
throng_unit_tests(world LINKS throng_learn PkgConfig::jansson THREADED determinism)

# The program with toys in place of its trainers and bundled models, for e2e/test_models.py.
add_executable(throng_toy toy/trainers.c ../server/cli/main.c)
target_link_libraries(throng_toy PRIVATE throng_cli)
target_compile_options(throng_toy PRIVATE -g0) # GNU ld 2.40 crashes on debug data of wrapped symbols
foreach(symbol trainers trainer_find model_kinds model_kind_count model_kind_find bundled_models)
  target_link_options(throng_toy PRIVATE LINKER:--wrap=${symbol})
endforeach()

add_subdirectory(fuzz)
