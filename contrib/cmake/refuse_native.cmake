# CPack reads this before it packs.

if(CPACK_FULMAR_IS_NATIVE)
  message(FATAL_ERROR "This build would stop on older processors. Run contrib/package, or configure "
                      "with -DFULMAR_NATIVE=OFF and no flags such as -march.")
endif()
