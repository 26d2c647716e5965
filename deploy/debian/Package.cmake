# What `cpack -G DEB` makes of the installed files.
set(CPACK_GENERATOR DEB)
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_STRIP_FILES ON)
set(CPACK_PRE_BUILD_SCRIPTS ${CMAKE_CURRENT_LIST_DIR}/Stage.cmake)
set(CPACK_PACKAGE_CONTACT "The throng authors <throng@example.org>"
  CACHE STRING "The maintainer that the Debian package names")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "crowd-simulation server for VR studies and drills")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION "\
One daemon steps crowd worlds at a fixed tick and streams them to browsers
and scripts. People join and walk among the agents, and every run lands in
one SQLite file, from which it replays bit for bit.

This package has the program with its web page, systemd units for the daemon
and for a worker, the C client, and an SQLite extension that reads runs.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)

# What is linked is found by dpkg-shlibdeps. The rest is opened at run time, or used by the scripts.
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
string(JOIN ", " CPACK_DEBIAN_PACKAGE_DEPENDS
  fonts-dejavu-core
  "libopenblas0-serial | libopenblas0-pthread | libopenblas0-openmp"
  libwebsockets-evlib-uv
  "systemd-standalone-sysusers | systemd-sysusers")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS ca-certificates)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "libprotobuf-c-dev, libssl-dev, nats-server, sqlite3")

set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA conffiles postinst prerm postrm)
list(TRANSFORM CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA PREPEND ${CMAKE_CURRENT_LIST_DIR}/)
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)

# For Stage.cmake.
set(CPACK_THRONG_TRIPLET ${CMAKE_LIBRARY_ARCHITECTURE})
get_target_property(linked throng_cli LINK_LIBRARIES)
if(RVO2_LIBRARY AND RVO2_LIBRARY IN_LIST linked)
  set(CPACK_THRONG_HAS_RVO2 ON)
endif()

include(CPack)
