tomomesh_library(operations
    PUBLIC tomomesh::extract tomomesh::repair tomomesh::condition tomomesh::tetra tomomesh::rules
        tomomesh::modelling
    PRIVATE nlohmann_json::nlohmann_json)
tomomesh_table(tomomesh_operations steps)
