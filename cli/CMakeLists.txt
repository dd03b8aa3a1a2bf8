find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)
tomomesh_library(cli
    PUBLIC tomomesh::operations tomomesh::io nlohmann_json::nlohmann_json
    PRIVATE CLI11::CLI11)
add_executable(tomomesh main.cpp)
tomomesh_warnings(tomomesh)
target_link_libraries(tomomesh PRIVATE tomomesh::cli)
