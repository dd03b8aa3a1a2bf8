find_package(VTK REQUIRED COMPONENTS CommonCore CommonDataModel FiltersGeneral)
tomomesh_benchmark(extract tomomesh::extract tomomesh::io VTK::CommonDataModel VTK::FiltersGeneral)
