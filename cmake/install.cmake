# `cmake --install` gives libratebook.a, its headers, and what find_package(ratebook) reads.
include(GNUInstallDirs)

set_target_properties(ratebook_core PROPERTIES OUTPUT_NAME ratebook EXPORT_NAME ratebook)
install(TARGETS ratebook_core EXPORT ratebook INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY src/include/ratebook TYPE INCLUDE)
install(EXPORT ratebook NAMESPACE ratebook:: FILE ratebookConfig.cmake DESTINATION ${CMAKE_INSTALL_LIBDIR}/cmake/ratebook)
install(FILES LICENSE TYPE DOC)
install(FILES ${croaring_dir}/LICENSE TYPE DOC RENAME LICENSE-CRoaring)
