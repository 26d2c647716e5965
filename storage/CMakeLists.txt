pkg_check_modules(sqlite3 REQUIRED IMPORTED_TARGET GLOBAL sqlite3)

# Each step of the schema becomes a string in C, for schema.c.
file(GLOB steps CONFIGURE_DEPENDS schema/*.sql)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${steps})
set(strings "")
foreach(step ${steps})
  file(READ ${step} bytes HEX)
  string(REGEX REPLACE "(..)" "\\\\x\\1" bytes "${bytes}")
  string(APPEND strings "\"${bytes}\",\n")
endforeach()
file(CONFIGURE OUTPUT schema_steps.inc CONTENT "@strings@" @ONLY)

file(GLOB sources CONFIGURE_DEPENDS *.c)
add_library(throng_storage STATIC ${sources})
target_include_directories(throng_storage PUBLIC ${PROJECT_SOURCE_DIR}
  PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(throng_storage PRIVATE PkgConfig::sqlite3)
