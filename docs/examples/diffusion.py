"""Steady diffusion in a cell with a nucleus, solved by DOLFINx 0.5 or 0.11 on a mesh from tomomesh.

    tomomesh mesh spheres.obj -o cell.xdmf --edge-length 0.08
    /usr/bin/python3 diffusion.py cell.xdmf

The objects are spheres around the origin: "cell" of radius 1 and "nucleus" of radius 0.5. The
nucleus makes a substance, which is held at zero on the cell's membrane. Prints the error against
the exact solution.
"""
import inspect
import json
import sys
from pathlib import Path

import ufl
from dolfinx import fem, io
from dolfinx.fem.petsc import LinearProblem
from mpi4py import MPI

path = sys.argv[1]
names = json.loads(Path(path + ".names.json").read_text(encoding="utf-8"))
region = {row["name"]: row["number"] for row in names["regions"]}
marker = {row["name"]: row["number"] for row in names["markers"]}

with io.XDMFFile(MPI.COMM_WORLD, path, "r") as file:
    mesh = file.read_mesh(name="mesh")
    mesh.topology.create_connectivity(2, 3)
    cell_tags = file.read_meshtags(mesh, name="cell_tags")
    facet_tags = file.read_meshtags(mesh, name="facet_tags")

d_nucleus, d_cell, source, radius = 1.0, 4.0, 10.0, 0.5
# DOLFINx has renamed the one, and come to require the other.
function_space = getattr(fem, "functionspace", fem.FunctionSpace)
needs_prefix = "petsc_options_prefix" in inspect.signature(LinearProblem).parameters

space = function_space(mesh, ("Lagrange", 2))
u, v = ufl.TrialFunction(space), ufl.TestFunction(space)
dx = ufl.Measure("dx", mesh, subdomain_data=cell_tags, metadata={"quadrature_degree": 4})
nucleus, cell = dx(region["nucleus"]), dx(region["cell"])

flux = ufl.dot(ufl.grad(u), ufl.grad(v))
membrane = facet_tags.indices[facet_tags.values == marker["cell_outside"]]
zero = fem.dirichletbc(0.0, fem.locate_dofs_topological(space, 2, membrane), space)
solution = LinearProblem(
    d_nucleus * flux * nucleus + d_cell * flux * cell,
    source * v * nucleus,
    bcs=[zero],
    petsc_options={"ksp_type": "cg", "ksp_rtol": 1e-10},
    **({"petsc_options_prefix": "diffusion_"} if needs_prefix else {}),
).solve()

r = ufl.sqrt(ufl.dot(*2 * [ufl.SpatialCoordinate(mesh)]))
outer = source * radius**3 / (3 * d_cell) * (1 / ufl.max_value(r, radius) - 1)
exact = outer + source * ufl.max_value(radius**2 - r**2, 0) / (6 * d_nucleus)


def integral(function: ufl.core.expr.Expr) -> float:
    return mesh.comm.allreduce(fem.assemble_scalar(fem.form(function * dx)))


print(f"relative L2 error: {(integral((solution - exact) ** 2) / integral(exact**2)) ** 0.5:.5f}")
