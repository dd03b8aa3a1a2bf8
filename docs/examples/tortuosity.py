"""The tortuosity of the space between cells, from how much it hinders steady diffusion along x.

    tomomesh mesh cells.tif -o cells.xdmf --box image --min-gap 20 --numbering emi
    /usr/bin/python3 tortuosity.py cells.xdmf

Without a file, it makes a small foam. The flux through the block is that of free diffusion, times the
share of the space, over the square of the tortuosity (Nicholson and Phillips 1981).
"""
import inspect
import sys

import numpy as np
import ufl
from dolfinx import fem
from dolfinx.fem.petsc import LinearProblem
from scipy.spatial import cKDTree

import tomomesh


def small_foam() -> tomomesh.Mesh:
    voxels = np.indices((40, 40, 40)).reshape(3, -1).T
    labels = 1 + cKDTree(40 * np.random.default_rng(0).random((20, 3))).query(voxels)[1].reshape(40, 40, 40)
    return tomomesh.mesh(labels, voxel_size=10, box="image", min_gap=15, numbering="emi")


def measure(mesh: tomomesh.Mesh) -> tuple[float, float]:
    """The share of the space, which is region 1, and its tortuosity."""
    marker = {name: number for number, name in mesh.marker_names.items()}
    domain, cells, facets = mesh.to_dolfinx()
    space = getattr(fem, "functionspace", fem.FunctionSpace)(domain, ("Lagrange", 1))  # renamed in DOLFINx 0.7
    ends = [fem.dirichletbc(value, fem.locate_dofs_topological(space, 2, facets.find(marker[side])), space)
            for side, value in (("box_xmin", 0.0), ("box_xmax", 1.0))]
    u, v = ufl.TrialFunction(space), ufl.TestFunction(space)
    dx = ufl.Measure("dx", domain, subdomain_data=cells)
    flux = ufl.dot(ufl.grad(u), ufl.grad(v))
    named = "petsc_options_prefix" in inspect.signature(LinearProblem).parameters
    # The cells conduct next to nothing, which gives their points a value too.
    solution = LinearProblem(flux * dx(1) + 1e-9 * flux * dx, fem.Constant(domain, 0.0) * v * dx, bcs=ends,
                             petsc_options={"ksp_type": "preonly", "pc_type": "lu"},
                             **({"petsc_options_prefix": "space_"} if named else {})).solve()
    loss, open_volume, volume = (fem.assemble_scalar(fem.form(form)) for form in
                                 (ufl.dot(ufl.grad(solution), ufl.grad(solution)) * dx(1), 1 * dx(1), 1 * dx))
    return open_volume / volume, float(np.sqrt(open_volume / loss) / np.ptp(mesh.points[:, 0]))


if __name__ == "__main__":
    share, tortuosity = measure(tomomesh.read(sys.argv[1]) if sys.argv[1:] else small_foam())
    print(f"The space takes {share:.1%} of the block, and its tortuosity is {tortuosity:.2f}.")
