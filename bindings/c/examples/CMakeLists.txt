# Builds the examples against an installed flowblock:
#
#     cmake -B build -DCMAKE_BUILD_TYPE=Release -DCMAKE_PREFIX_PATH=PREFIX && cmake --build build
cmake_minimum_required(VERSION 3.16)
project(flowblock_examples C CXX)
set(CMAKE_CXX_STANDARD 17)

find_package(flowblock 0.1 REQUIRED)

add_executable(solve solve.c)
target_link_libraries(solve flowblock::static)

add_executable(iterated_greedy iterated_greedy.cpp)
target_link_libraries(iterated_greedy flowblock::flowblock)
