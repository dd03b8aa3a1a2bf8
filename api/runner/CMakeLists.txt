tomomesh_library(runner
    PUBLIC tomomesh::operations tomomesh::select tomomesh::io nlohmann_json::nlohmann_json)
