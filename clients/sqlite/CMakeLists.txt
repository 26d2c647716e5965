# build/throng_sqlite.so, a loadable SQLite extension. It reads with the server's own code, which is
# compiled again here so that its calls go to whichever SQLite has loaded it. The linker drops what
# it does not use.
file(GLOB own CONFIGURE_DEPENDS *.c)
set(borrowed
  proto/codec/block.c proto/codec/block_decode.c proto/codec/block_encode.c proto/codec/nudges.c
  proto/codec/numbers.c
  storage/datasets.c storage/log.c storage/people.c storage/runs.c storage/sql.c storage/store.c
  server/base/archive.c server/base/error.c server/base/memory.c server/base/text.c
  server/data/packed.c server/data/stored_status.c server/data/trajectories.c
  server/host/people/pose_row.c server/host/people/recorded.c server/host/record/frames.c
  server/host/record/film/decode.c server/host/record/film/film.c
  server/host/record/stored.c server/host/run/replay.c server/host/view/scene.c
  server/host/view/scene_check.c)
list(TRANSFORM borrowed PREPEND ${PROJECT_SOURCE_DIR}/)
set(scene world.pb-c.c streets.pb-c.c)
list(TRANSFORM scene PREPEND ${CMAKE_BINARY_DIR}/generated/throng/v1/)
set_source_files_properties(${scene} PROPERTIES GENERATED ON)

add_library(throng_sqlite MODULE ${own} ${borrowed} ${scene})
add_dependencies(throng_sqlite throng_messages)
target_include_directories(throng_sqlite PRIVATE
  ${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/proto ${PROJECT_SOURCE_DIR}/server)
target_include_directories(throng_sqlite SYSTEM PRIVATE ${CMAKE_BINARY_DIR}/generated)

# A program without a sanitizer cannot load a library with one.
target_compile_options(throng_sqlite PRIVATE -include ${CMAKE_CURRENT_SOURCE_DIR}/host_sqlite.h
  -ffunction-sections -fdata-sections -fvisibility=hidden -fno-sanitize=all)
target_link_options(throng_sqlite PRIVATE LINKER:--gc-sections,--no-undefined -fno-sanitize=all)
pkg_check_modules(extension_needs REQUIRED IMPORTED_TARGET libprotobuf-c libsodium libxxhash libzstd)
target_link_libraries(throng_sqlite PRIVATE PkgConfig::extension_needs m)
set_target_properties(throng_sqlite PROPERTIES
  PREFIX "" LIBRARY_OUTPUT_DIRECTORY ${CMAKE_BINARY_DIR})
