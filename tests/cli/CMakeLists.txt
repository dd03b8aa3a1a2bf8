add_library(stalled_disk MODULE stalled_disk.cpp)

tomomesh_script(cli)
tomomesh_script(batch)
tomomesh_script(provenance)
tomomesh_script(membranes_cli)
tomomesh_script(solvers)
tomomesh_script(measure_cli)
tomomesh_script(units_cli)
