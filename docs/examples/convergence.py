"""Solves on three nested meshes. Linear elements should take a quarter of the error with each."""
import numpy as np
from poisson import solve

import tomomesh

mesh = tomomesh.sphere(radius=1).mesh(edge_length=0.3)
counts, errors = [], []
for level in range(3):
    mesh = mesh.refine() if level > 0 else mesh
    counts.append(len(mesh.tetrahedra))
    errors.append(solve(mesh, width=0.7)[1])
    print(f"{counts[-1]:7} tetrahedra: error {errors[-1]:.5f}")
orders = np.log2(np.divide(errors[:-1], errors[1:]))
print("orders of convergence:", orders.round(2))
