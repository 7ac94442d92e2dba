cmake_minimum_required(VERSION 3.13)
project(app C)
find_package(dde 0.1 REQUIRED)

add_executable(plain kernel.c main.c)

add_executable(with kernel.c main.c)
target_link_libraries(with PRIVATE dde::plugin)

add_executable(with-lto EXCLUDE_FROM_ALL kernel.c main.c)
target_compile_options(with-lto PRIVATE -flto)
target_link_options(with-lto PRIVATE -flto)
target_link_libraries(with-lto PRIVATE dde::lto)
