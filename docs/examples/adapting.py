"""Solves and adapts in turn, for a source that is all but a point, and compares that with refining everywhere."""
from poisson import solve

import tomomesh

WIDTH = 0.05
first = tomomesh.sphere(radius=1).mesh(edge_length=0.3)

uniform = first.refine(times=2)
uniform_error = solve(uniform, WIDTH)[1]
print(f"refined everywhere: {len(uniform.tetrahedra):7} tetrahedra, error {uniform_error:.4f}")

mesh = first
values, error = solve(mesh, WIDTH)
for _ in range(4):
    mesh = tomomesh.with_fields(mesh, u=values).adapt(error_field="u", count=len(uniform.tetrahedra) // 15)
    values, error = solve(mesh, WIDTH)
    print(f"adapted:            {len(mesh.tetrahedra):7} tetrahedra, error {error:.4f}")
