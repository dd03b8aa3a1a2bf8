tomomesh_script(cli)
tomomesh_script(batch)
tomomesh_script(provenance)
tomomesh_script(solvers)
