cmake_minimum_required(VERSION 3.20)
project(throng VERSION 0.1.0 DESCRIPTION "A crowd-simulation server" LANGUAGES C)

set(THRONG_SANITIZE "" CACHE STRING "Sanitizers to build with: address,undefined or thread")
option(THRONG_FUZZ "Build for libFuzzer (needs Clang; see tests/fuzz/run)" OFF)
option(THRONG_WERROR "Treat compiler warnings as errors" OFF)
option(THRONG_WEB "Build the web page into the binary (needs Node.js)" ON)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

# Only the benchmark's peers are C++.
include(CheckLanguage)
check_language(CXX)
if(CMAKE_CXX_COMPILER)
  enable_language(CXX)
endif()

list(APPEND CMAKE_MODULE_PATH ${PROJECT_SOURCE_DIR}/cmake)
include(CompilerFlags)
include(Peers)
include(Targets)

find_package(Threads REQUIRED)
find_package(PkgConfig REQUIRED)
enable_testing()

add_subdirectory(proto)
add_subdirectory(storage)
add_subdirectory(clients/c)
add_subdirectory(server)
include(Web)
add_subdirectory(clients/python)
add_subdirectory(clients/sqlite)
add_subdirectory(deploy)
add_subdirectory(tests)
