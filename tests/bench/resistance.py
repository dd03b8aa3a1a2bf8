"""resistance.py SHARED: the error of a diffusion resistance on the default meshes of five real shapes.

A source fills the first fifth of the shape's length, and a sink the last fifth. The resistance is the difference
between their mean concentrations at unit flux. Its limit is extrapolated from two nested refinements.
"""
import sys
from pathlib import Path

import numpy as np
from scipy.sparse import coo_matrix, diags
from scipy.sparse.linalg import cg

import tomomesh

SHAPES = ["pycurv_embryo_cell10.ply", "urocell_fusiform_vesicle.obj", "gamer1_single-TT.off", "urocell_mito.obj",
          "spinetool_spine_1_2.off"]
MOST_ERROR = 0.05


def volumes_and_gradients(mesh: tomomesh.Mesh) -> tuple[np.ndarray, np.ndarray]:
    """Of each tetrahedron, and of its four linear basis functions."""
    edges = mesh.points[mesh.tetrahedra[:, 1:]] - mesh.points[mesh.tetrahedra[:, :1]]
    gradients = np.linalg.inv(edges).transpose(0, 2, 1)
    return abs(np.linalg.det(edges)) / 6, np.concatenate([-gradients.sum(1, keepdims=True), gradients], 1)


def resistance(mesh: tomomesh.Mesh, cells: np.ndarray, places: np.ndarray, fluxes: np.ndarray) -> float:
    """With each flux entering at its place, which lies in its cell."""
    tets = mesh.tetrahedra
    volumes, gradients = volumes_and_gradients(mesh)
    entries = np.einsum("t,tik,tjk->tij", volumes, gradients, gradients)
    stiffness = coo_matrix((entries.ravel(), (np.repeat(tets, 4, 1).ravel(), np.tile(tets, 4).ravel()))).tocsr()
    basis = 0.25 + np.einsum("tik,tk->ti", gradients[cells], places - mesh.points[tets[cells]].mean(1))
    load = np.bincount(tets[cells].ravel(), (fluxes[:, None] * basis).ravel(), len(mesh.points))
    values, failed = cg(stiffness, load, M=diags(1 / stiffness.diagonal()), atol=0)
    if failed:
        raise RuntimeError("the solver did not converge")
    return float(load @ values)


def error_of(default: tomomesh.Mesh) -> float:
    middle = default.refine()
    fine = middle.refine()
    places = fine.points[fine.tetrahedra].mean(1)
    volumes = volumes_and_gradients(fine)[0]
    along = places @ np.linalg.eigh(np.cov(places.T, aweights=volumes))[1][:, -1]
    along = (along - along.min()) / np.ptp(along)
    source, sink = volumes * (along < 0.2), volumes * (along > 0.8)
    fluxes = source / source.sum() - sink / sink.sum()
    first, second, third = (resistance(mesh, cells, places, fluxes) for mesh, cells in (
        (default, middle.parents[fine.parents]), (middle, fine.parents), (fine, np.arange(len(places)))))
    limit = third + (third - second) ** 2 / ((second - first) - (third - second))  # Aitken's extrapolation
    return first / limit - 1


def main() -> int:
    errors = []
    for name in SHAPES:
        mesh = tomomesh.mesh(Path(sys.argv[1]) / "data/surfaces" / name, progress=False)
        errors.append(error_of(mesh))
        print(f"{name:30} {len(mesh.tetrahedra):6} tetrahedra, resistance {errors[-1]:+.1%} (within {MOST_ERROR:.0%})",
              flush=True)
    return 0 if max(map(abs, errors)) <= MOST_ERROR else 1


if __name__ == "__main__":
    sys.exit(main())
