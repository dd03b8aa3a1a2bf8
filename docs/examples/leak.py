"""Diffusion from a lumen into the cytosol through the membrane that was seen, solved by DOLFINx.

    tomomesh mesh tomogram.mrc --membranes all --box auto -o cell.xdmf
    /usr/bin/python3 leak.py cell.xdmf LUMEN MEMBRANE

LUMEN is the name of a region, and MEMBRANE that of a marker. The lumen makes a substance, which
leaks out in proportion to the step in its concentration across the membrane, and is used up in the
rest of the mesh. The ends were inferred, so nothing is let through them. The concentration may jump
between cells, and is tied together across all faces but the walls (an interior penalty method).
"""
import inspect
import json
import sys
from pathlib import Path

import numpy as np
import ufl
from dolfinx import fem, io
from dolfinx.fem.petsc import LinearProblem
from dolfinx.mesh import meshtags
from mpi4py import MPI

path, lumen_name, membrane_name = sys.argv[1:4]
names = json.loads(Path(path + ".names.json").read_text(encoding="utf-8"))
region = {row["name"]: row["number"] for row in names["regions"]}
marker = {row["name"]: row["number"] for row in names["markers"]}

with io.XDMFFile(MPI.COMM_WORLD, path, "r") as file:
    mesh = file.read_mesh(name="mesh")
    mesh.topology.create_connectivity(2, 3)
    cell_tags = file.read_meshtags(mesh, name="cell_tags")
    walls = file.read_meshtags(mesh, name="facet_tags")

# Faces that are no wall get the marker 0.
faces = mesh.topology.index_map(2)
markers = np.zeros(faces.size_local + faces.num_ghosts, np.int32)
markers[walls.indices] = walls.values
facet_tags = meshtags(mesh, 2, np.arange(len(markers), dtype=np.int32), markers)

dx = ufl.Measure("dx", mesh, subdomain_data=cell_tags)
dS = ufl.Measure("dS", mesh, subdomain_data=facet_tags)
lumen, membrane, open_faces = dx(region[lumen_name]), dS(marker[membrane_name]), dS(0)


def integral(form: ufl.Form) -> float:
    return mesh.comm.allreduce(fem.assemble_scalar(fem.form(form)))


# The rates suit the lumen's size, so the example runs in any unit.
volume = integral(1 * lumen)
length = volume ** (1 / 3)
diffusion, permeability, decay, source = (
    fem.Constant(mesh, value) for value in (1.0, 0.01 / length, 1 / length**2, 1 / volume))

make_space = getattr(fem, "functionspace", fem.FunctionSpace)  # its name since DOLFINx 0.7
space = make_space(mesh, ("DG", 1))
u, v = ufl.TrialFunction(space), ufl.TestFunction(space)
n = ufl.FacetNormal(mesh)
penalty = 10 * ufl.avg(ufl.FacetArea(mesh) / ufl.CellVolume(mesh))
across = (penalty * ufl.jump(u) * ufl.jump(v) - ufl.dot(ufl.avg(ufl.grad(u)), ufl.jump(v, n))
          - ufl.dot(ufl.avg(ufl.grad(v)), ufl.jump(u, n)))
form = (diffusion * (ufl.dot(ufl.grad(u), ufl.grad(v)) * dx + across * open_faces)
        + permeability * ufl.jump(u) * ufl.jump(v) * membrane
        + decay * (u * v * dx - u * v * lumen))
# DOLFINx asks for a prefix since version 0.10.
named = "petsc_options_prefix" in inspect.signature(LinearProblem).parameters
prefix = {"petsc_options_prefix": "leak_"} if named else {}
solution = LinearProblem(form, source * v * lumen, **prefix,
                         petsc_options={"ksp_type": "preonly", "pc_type": "lu"}).solve()

print(json.dumps({
    "made": integral(source * lumen),
    "through_membrane": integral(permeability * abs(ufl.jump(solution)) * membrane),
    "used_up": integral(decay * solution * dx) - integral(decay * solution * lumen),
    "mean_in_lumen": integral(solution * lumen) / volume,
    "permeability": float(permeability.value),
}))
