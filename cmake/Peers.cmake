# The simulators that `throng bench step` measures beside throng. Each is linked where it is already
# installed (add its prefix to CMAKE_PREFIX_PATH), and the benchmark does without the others.
option(THRONG_PEERS "Link the benchmark's peers where they are installed" ON)

function(throng_add_peers target)
  if(NOT THRONG_PEERS OR THRONG_SANITIZE OR NOT CMAKE_CXX_COMPILER)
    return()
  endif()

  find_path(DETOUR_INCLUDE_DIR recastnavigation/DetourCrowd.h)
  find_library(DETOUR_LIBRARY Detour)
  find_library(DETOUR_CROWD_LIBRARY DetourCrowd)
  if(DETOUR_INCLUDE_DIR AND DETOUR_LIBRARY AND DETOUR_CROWD_LIBRARY)
    target_sources(${target} PRIVATE cli/bench/stepper/detour.cc)
    target_include_directories(${target} SYSTEM PRIVATE ${DETOUR_INCLUDE_DIR})
    target_link_libraries(${target} PRIVATE ${DETOUR_CROWD_LIBRARY} ${DETOUR_LIBRARY})
    set_property(SOURCE cli/bench/step.c APPEND PROPERTY COMPILE_DEFINITIONS HAVE_DETOUR)
  endif()

  find_path(RVO2_INCLUDE_DIR RVO.h PATH_SUFFIXES RVO RVO2)
  find_library(RVO2_LIBRARY NAMES RVO RVO2)
  if(RVO2_INCLUDE_DIR AND RVO2_LIBRARY)
    target_sources(${target} PRIVATE cli/bench/stepper/rvo2.cc)
    target_include_directories(${target} SYSTEM PRIVATE ${RVO2_INCLUDE_DIR})
    target_link_libraries(${target} PRIVATE ${RVO2_LIBRARY})
    set_property(SOURCE cli/bench/step.c APPEND PROPERTY COMPILE_DEFINITIONS HAVE_RVO2)
  endif()
endfunction()
