find_package(GTest REQUIRED)
include(GoogleTest)

set(FULMAR_DATA_DIR ${PROJECT_SOURCE_DIR}/../shared/data CACHE PATH
    "Public airfoil and mesh files. Tests that need them are skipped without.")

fulmar_add_objects(tests_main light ${CMAKE_CURRENT_SOURCE_DIR}/main)
target_link_libraries(tests_main PUBLIC GTest::gtest)

# One program a part. Suites whose names end in "Parallel" run on two and three ranks too.
foreach(part IN LISTS FULMAR_PARTS)
  if(NOT IS_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/${part})
    continue()
  endif()
  fulmar_add_objects(tests_${part} ${FULMAR_WEIGHT_${part}} ${CMAKE_CURRENT_SOURCE_DIR}/${part})
  target_include_directories(tests_${part} PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
  add_executable(test_${part} ${FULMAR_OBJECTS_${part}})
  target_link_libraries(test_${part} PRIVATE tests_${part} tests_main)
  add_test(NAME ${part} COMMAND test_${part})
  set_tests_properties(${part} PROPERTIES ENVIRONMENT FULMAR_DATA_DIR=${FULMAR_DATA_DIR})
endforeach()
