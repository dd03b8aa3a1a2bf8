"""Steady diffusion from a source whose exact solution is known, for convergence.py and adapting.py."""
import inspect

import numpy as np
import ufl
from dolfinx import fem
from dolfinx.fem.petsc import LinearProblem
from numpy.typing import NDArray
from scipy.spatial import cKDTree

import tomomesh


def solve(mesh: tomomesh.Mesh, width: float) -> tuple[NDArray[np.float64], float]:
    """For a source of this width at the origin: the solution at the mesh's points, and its L2 error."""
    domain, _, facets = mesh.to_dolfinx()
    space = getattr(fem, "functionspace", fem.FunctionSpace)(domain, ("Lagrange", 1))  # renamed in DOLFINx 0.7
    x, squared_width = ufl.SpatialCoordinate(domain), fem.Constant(domain, width**2)
    exact = 1 / ufl.sqrt(ufl.dot(x, x) + squared_width)
    on_wall = fem.Function(space)
    on_wall.interpolate(lambda points: 1 / np.sqrt((points**2).sum(axis=0) + width**2))
    u, v = ufl.TrialFunction(space), ufl.TestFunction(space)
    dx = ufl.Measure("dx", domain, metadata={"quadrature_degree": 4})
    named = "petsc_options_prefix" in inspect.signature(LinearProblem).parameters
    solution = LinearProblem(ufl.dot(ufl.grad(u), ufl.grad(v)) * ufl.dx, 3 * squared_width * exact**5 * v * dx,
                             bcs=[fem.dirichletbc(on_wall, fem.locate_dofs_topological(space, 2, facets.indices))],
                             petsc_options={"ksp_type": "cg", "ksp_rtol": 1e-10},
                             **({"petsc_options_prefix": "poisson_"} if named else {})).solve()
    own_order = cKDTree(space.tabulate_dof_coordinates()).query(mesh.points)[1]  # DOLFINx renumbers the points
    return solution.x.array[own_order], fem.assemble_scalar(fem.form((solution - exact) ** 2 * dx)) ** 0.5
