# The C client. It uses proto/, and nothing from server/.
pkg_check_modules(client_tls REQUIRED IMPORTED_TARGET openssl>=3)
file(GLOB sources CONFIGURE_DEPENDS src/*.c)
add_library(throng_client STATIC ${sources})
target_include_directories(throng_client PUBLIC include)
target_link_libraries(throng_client
  PUBLIC throng_messages
  PRIVATE throng_codec PkgConfig::client_tls m)
set_source_files_properties(src/merge.c PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O3>)

set_target_properties(throng_client throng_codec throng_messages
  PROPERTIES POSITION_INDEPENDENT_CODE ON)  # for an engine's plug-in

# cmake --install build --component client --prefix FOLDER
configure_file(throng-client.pc.in throng-client.pc @ONLY)
install(TARGETS throng_client throng_codec throng_messages ARCHIVE DESTINATION lib COMPONENT client)
install(DIRECTORY include/throng ${CMAKE_BINARY_DIR}/generated/throng
  DESTINATION include COMPONENT client FILES_MATCHING PATTERN *.h)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/throng-client.pc
  DESTINATION lib/pkgconfig COMPONENT client)
