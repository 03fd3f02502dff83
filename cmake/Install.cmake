# `cmake --install`, the files that find_package reads, and the .deb.
include(CMakePackageConfigHelpers)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/joinable)

# Each target is exported by itself, so that a user needs only the dependencies of those they use.
function(joinable_install target name file)
  if(TARGET ${target})
    set_target_properties(${target} PROPERTIES EXPORT_NAME ${name})
    install(TARGETS ${target} EXPORT ${file})
    install(EXPORT ${file} NAMESPACE joinable:: DESTINATION ${package_folder})
  endif()
endfunction()
joinable_install(joinable_core core core)
joinable_install(joinable_properties properties properties)
joinable_install(joinable_checkers checkers checkers)
joinable_install(joinable joinable program)

install(DIRECTORY lib/include/ TYPE INCLUDE)
if(TARGET joinable_properties)
  install(DIRECTORY properties/include/ TYPE INCLUDE)
endif()
if(TARGET joinable)
  install(DIRECTORY checkers/include/ TYPE INCLUDE)
  install(FILES docs/joinable.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
endif()
install(FILES LICENSE TYPE DOC RENAME copyright)
install(FILES README.md TYPE DOC)
install(DIRECTORY docs examples TYPE DOC PATTERN "joinable.1" EXCLUDE PATTERN "build" EXCLUDE)

write_basic_package_version_file(${PROJECT_BINARY_DIR}/joinable-config-version.cmake
                                 COMPATIBILITY AnyNewerVersion)
install(FILES cmake/joinable-config.cmake cmake/JoinableAddTest.cmake
              ${PROJECT_BINARY_DIR}/joinable-config-version.cmake
        DESTINATION ${package_folder})

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_VERBATIM_VARIABLES ON)
  set(CPACK_STRIP_FILES ON)
  set(CPACK_PACKAGE_CONTACT "The joinable project" CACHE STRING "The maintainer of the package")
  set(CPACK_PACKAGE_DESCRIPTION "joinable proves or refutes the confluence and termination of
interaction net rules, and verifies morphisms and pushouts. This package has
the program, the static libraries and their headers.")
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION science)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  # Z3 is loaded on demand, so the scan of linked libraries does not see it.
  set(CPACK_DEBIAN_PACKAGE_DEPENDS libz3-4)
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "graphviz, libutf8proc-dev")
  set(CPACK_DEBIAN_PACKAGE_SUGGESTS librapidcheck-dev)
  include(CPack)
endif()
