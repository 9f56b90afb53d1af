cmake_minimum_required(VERSION 3.20)
project(guest_house LANGUAGES CXX)

find_package(ratebook REQUIRED)
add_executable(guest_house main.cpp)
target_link_libraries(guest_house PRIVATE ratebook::ratebook)
