# Builds the examples against an installed flowblock:
#
#     cmake -B build -DCMAKE_BUILD_TYPE=Release -DCMAKE_PREFIX_PATH=PREFIX && cmake --build build
cmake_minimum_required(VERSION 3.16)
project(flowblock_examples C CXX)
set(CMAKE_CXX_STANDARD 17)

find_package(flowblock 0.1 REQUIRED)

add_executable(solve solve.c)
target_link_libraries(solve flowblock::static)

foreach(example iterated_greedy classic_iterated_greedy)
  add_executable(${example} ${example}.cpp)
  target_link_libraries(${example} flowblock::flowblock)
endforeach()
