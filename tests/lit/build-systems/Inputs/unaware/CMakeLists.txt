cmake_minimum_required(VERSION 3.13)
project(app C CXX)
add_executable(app kernel.c main.c)
