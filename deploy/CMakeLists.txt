# What `cmake --install` puts in place beside the C client, which has its own rules. No file holds
# the prefix, so it may be chosen as late as that command.

set(manual_page ${CMAKE_CURRENT_BINARY_DIR}/throng.1.gz)
set(script ${PROJECT_SOURCE_DIR}/cmake/WriteManualPage.cmake)
add_custom_command(OUTPUT ${manual_page}
  COMMAND ${CMAKE_COMMAND} -DPROGRAM=$<TARGET_FILE:throng> -DVERSION=${PROJECT_VERSION}
    -DTEMPLATE=${CMAKE_CURRENT_SOURCE_DIR}/throng.1.in -DOUTPUT=${manual_page} -P ${script}
  DEPENDS throng throng.1.in ${script}
  COMMENT "Writing the manual page"
  VERBATIM)

set(copyright ${CMAKE_CURRENT_BINARY_DIR}/copyright)
set(notices ${PROJECT_SOURCE_DIR}/LICENSE ${CMAKE_CURRENT_SOURCE_DIR}/credits.txt)
set(page "")
if(THRONG_WEB)
  set(page --npm ${PROJECT_SOURCE_DIR}/package-lock.json)
endif()
add_custom_command(OUTPUT ${copyright}
  COMMAND ${THRONG_PYTHON} ${CMAKE_CURRENT_SOURCE_DIR}/write_copyright.py ${copyright} ${notices} ${page}
  DEPENDS write_copyright.py ${notices} throng_web  # whose build fetches the page's libraries
  COMMENT "Gathering the licences"
  VERBATIM)

add_custom_target(installable ALL DEPENDS ${manual_page} ${copyright})
add_dependencies(installable throng throng_sqlite)

set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS service/common.conf)
file(READ service/common.conf COMMON)
foreach(unit throng.service throng-worker.service)
  configure_file(service/${unit}.in ${unit} @ONLY)
  install(FILES ${CMAKE_CURRENT_BINARY_DIR}/${unit} DESTINATION lib/systemd/system)
endforeach()
install(FILES service/throng.sysusers DESTINATION lib/sysusers.d RENAME throng.conf)

install(TARGETS throng RUNTIME DESTINATION bin)
install(TARGETS throng_sqlite LIBRARY DESTINATION lib/throng)
install(FILES ${manual_page} DESTINATION share/man/man1)
install(FILES completions/throng.bash DESTINATION share/bash-completion/completions RENAME throng)
install(FILES completions/_throng DESTINATION share/zsh/site-functions)
install(FILES completions/throng.fish DESTINATION share/fish/vendor_completions.d)

set(doc share/doc/throng)
install(FILES ${copyright} ${PROJECT_SOURCE_DIR}/README.md DESTINATION ${doc})
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs DESTINATION ${doc})
install(FILES service/environment service/serve.yaml service/worker.yaml DESTINATION ${doc}/examples)

include(debian/Package.cmake)
