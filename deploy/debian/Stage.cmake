# CPack runs it on the installed files. It adds what only a Debian package has.
set(root ${CPACK_TEMPORARY_DIRECTORY})
set(doc ${root}/usr/share/doc/throng)

if(CPACK_THRONG_HAS_RVO2)
  message(FATAL_ERROR "This build links RVO2, which Debian does not have. "
    "Configure it with -DTHRONG_PEERS=OFF to package it.")
endif()

file(COPY ${doc}/examples/serve.yaml ${doc}/examples/worker.yaml DESTINATION ${root}/etc/throng)
file(COPY ${doc}/examples/environment DESTINATION ${root}/etc/throng
  FILE_PERMISSIONS OWNER_READ OWNER_WRITE)

# Debian 12 looks for these in places of its own.
file(MAKE_DIRECTORY ${root}/lib)
file(RENAME ${root}/usr/lib/systemd ${root}/lib/systemd)
file(RENAME ${root}/usr/share/zsh/site-functions ${root}/usr/share/zsh/vendor-completions)
set(libraries ${root}/usr/lib/${CPACK_THRONG_TRIPLET})
file(GLOB client ${root}/usr/lib/*.a ${root}/usr/lib/pkgconfig)
file(COPY ${client} DESTINATION ${libraries})
file(REMOVE_RECURSE ${client})
file(READ ${libraries}/pkgconfig/throng-client.pc text)
string(REPLACE "/../.." "/../../.." text "${text}")
file(WRITE ${libraries}/pkgconfig/throng-client.pc "${text}")

configure_file(${CMAKE_CURRENT_LIST_DIR}/lintian-overrides
  ${root}/usr/share/lintian/overrides/throng COPYONLY)

set(ENV{LC_ALL} C)
string(TIMESTAMP date "%a, %d %b %Y %H:%M:%S +0000" UTC)
file(WRITE ${doc}/changelog "throng (${CPACK_PACKAGE_VERSION}) unstable; urgency=medium\n\n"
  "  * Built from the repository, whose commits tell what has changed.\n\n"
  " -- ${CPACK_PACKAGE_CONTACT}  ${date}\n")
execute_process(COMMAND gzip -9 --no-name ${doc}/changelog COMMAND_ERROR_IS_FATAL ANY)

file(GLOB archives ${libraries}/*.a)
execute_process(COMMAND strip --strip-debug --remove-section=.comment ${archives}
  COMMAND_ERROR_IS_FATAL ANY)

# Whatever the umask of the one who builds.
execute_process(COMMAND chmod -R u=rwX,go=rX ${root}/usr ${root}/lib COMMAND_ERROR_IS_FATAL ANY)
execute_process(COMMAND chmod 755 ${root}/etc ${root}/etc/throng COMMAND_ERROR_IS_FATAL ANY)
