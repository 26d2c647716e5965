# One library for each folder, from the bottom up. Each links only what it may use.

pkg_check_modules(xxhash REQUIRED IMPORTED_TARGET libxxhash)
throng_library(base LINKS Threads::Threads PkgConfig::xxhash m)
include(CheckLibraryExists)
check_library_exists(xxhash XXH3_64bits_withSeed_dispatch "" HAVE_XXH3_DISPATCH)
find_file(XXH3_DISPATCH_HEADER xxh_x86dispatch.h)
if(HAVE_XXH3_DISPATCH AND XXH3_DISPATCH_HEADER)
  set_source_files_properties(base/archive.c PROPERTIES COMPILE_DEFINITIONS HAVE_XXH3_DISPATCH)
endif()

throng_library(space LINKS throng_base)
throng_library(crowd LINKS throng_space)
throng_library(behavior LINKS throng_crowd)
throng_library(steer LINKS throng_crowd)
throng_library(traffic LINKS throng_steer)
throng_library(world LINKS throng_behavior throng_traffic)
# GCC packs points and segments that were passed in registers into vectors by way of the stack, and
# every such load waits for the stores before it.
foreach(folder space behavior world)
  target_compile_options(throng_${folder} PRIVATE -fno-tree-slp-vectorize)
endforeach()

pkg_check_modules(geos REQUIRED IMPORTED_TARGET geos>=3.11)
pkg_check_modules(yaml REQUIRED IMPORTED_TARGET yaml-0.1)
pkg_check_modules(jansson REQUIRED IMPORTED_TARGET GLOBAL jansson)
pkg_check_modules(sodium REQUIRED IMPORTED_TARGET libsodium)
pkg_check_modules(zstd REQUIRED IMPORTED_TARGET libzstd)
pkg_check_modules(expat REQUIRED IMPORTED_TARGET expat)
throng_library(log LINKS throng_base PkgConfig::jansson)
throng_library(data LINKS throng_world throng_storage PkgConfig::geos PkgConfig::jansson)
throng_library(scenario
  LINKS throng_data PkgConfig::yaml PkgConfig::sodium PkgConfig::zstd PkgConfig::expat)
file(GLOB bundled CONFIGURE_DEPENDS scenario/bundled/*.yaml)
throng_embed(throng_scenario bundled_scenarios ${CMAKE_CURRENT_SOURCE_DIR}/scenario/bundled
  DEPENDS ${bundled})
file(GLOB_RECURSE models CONFIGURE_DEPENDS scenario/bundled_models/*.model)
throng_embed(throng_scenario bundled_models ${CMAKE_CURRENT_SOURCE_DIR}/scenario/bundled_models
  DEPENDS ${models})

pkg_check_modules(cairo REQUIRED IMPORTED_TARGET cairo)
throng_library(analysis LINKS throng_scenario PkgConfig::cairo)

throng_library(learn LINKS throng_analysis ${CMAKE_DL_LIBS})
pkg_check_modules(nats REQUIRED IMPORTED_TARGET libnats>=3.4)
pkg_check_modules(openssl REQUIRED IMPORTED_TARGET openssl>=3)
throng_library(jobs
  LINKS throng_learn throng_log throng_storage PkgConfig::sodium PkgConfig::nats PkgConfig::openssl)

pkg_check_modules(uv REQUIRED IMPORTED_TARGET libuv)
throng_library(host
  LINKS throng_jobs throng_storage throng_codec throng_messages PkgConfig::zstd
    PkgConfig::uv PkgConfig::sodium)
throng_embed(throng_host report_style ${CMAKE_CURRENT_SOURCE_DIR}/host/debrief/style
  DEPENDS host/debrief/style/report.css)
file(GLOB studies CONFIGURE_DEPENDS host/study/bundled/*.yaml)
throng_embed(throng_host bundled_studies ${CMAKE_CURRENT_SOURCE_DIR}/host/study/bundled
  DEPENDS ${studies})
set_source_files_properties(host/view/quantize.c PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O3>)

pkg_check_modules(websockets REQUIRED IMPORTED_TARGET libwebsockets)
throng_library(net LINKS throng_host PkgConfig::websockets PkgConfig::openssl)

pkg_check_modules(popt REQUIRED IMPORTED_TARGET popt)
pkg_check_modules(qrcodegen REQUIRED IMPORTED_TARGET qrcodegen)
throng_library(cli
  LINKS throng_net throng_analysis throng_web PkgConfig::popt PkgConfig::jansson
    PkgConfig::qrcodegen)
target_link_libraries(throng_cli PUBLIC throng_client)
file(GLOB schemas CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/proto/throng/v1/*.proto)
throng_embed(throng_cli protocol_files ${PROJECT_SOURCE_DIR}/proto/throng/v1 DEPENDS ${schemas})
throng_add_peers(throng_cli)
throng_embed(throng_cli bench_scripts ${CMAKE_CURRENT_SOURCE_DIR}/cli/bench/scripts
  DEPENDS cli/bench/scripts/colyseus.mjs cli/bench/scripts/gan.py cli/bench/scripts/lockstep.py)

add_executable(throng cli/main.c)
target_link_libraries(throng PRIVATE throng_cli)
set_target_properties(throng PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_BINARY_DIR})
