"""Conversions to the meshes of other packages. Each package is imported only when needed."""
from __future__ import annotations

import json
import tempfile
from collections.abc import Callable
from contextlib import ExitStack
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._data import MeshData
from ._errors import Error, InputError

VTK_TYPES = {"triangle": 5, "tetra": 10, "triangle6": 22, "tetra10": 24}  # by meshio's names
TABLE = "tomomesh_names"  # under which our VTK files hold their table of names


def table_of(mesh: MeshData) -> NDArray[np.uint8]:
    """The names and the units, as the bytes of such a table."""
    def rows(names: dict[int, str]) -> list[dict[str, Any]]:
        return [{"number": number, "name": name} for number, name in names.items()]

    table = {"regions": rows(mesh.region_names), "markers": rows(mesh.marker_names), "unit": mesh.unit,
             "length_powers": mesh.length_powers}
    return np.array(list(json.dumps(table).encode()), np.uint8)


def blocks_of(mesh: MeshData) -> tuple[dict[str, NDArray[Any]], dict[str, list[NDArray[Any]]]]:
    """The cells by type, and their data block by block, as in a .vtu or .vtp file."""
    if not len(mesh.points):
        raise InputError("there is no surface yet. Extract or mesh first.")
    markers, regions = mesh.markers.copy(), mesh.regions.copy()
    if not len(regions):
        back, front = mesh.sides.T.copy()
        return {"triangle": mesh.triangles.copy()}, {"marker": [markers], "back": [back], "front": [front]}
    cells = {"tetra": mesh.tetrahedra.copy(), "triangle": mesh.triangles.copy()}
    if len(mesh.tetrahedron_edge_nodes):
        cells = {"tetra10": np.hstack([mesh.tetrahedra, mesh.tetrahedron_edge_nodes]),
                 "triangle6": np.hstack([mesh.triangles, mesh.triangle_edge_nodes])}
    return cells, {"region": [regions, np.zeros_like(markers)], "marker": [np.zeros_like(regions), markers]}


def to_meshio(mesh: MeshData) -> Any:
    import meshio

    cells, data = blocks_of(mesh)
    # meshio keeps names as Gmsh does: a tag and a dimension for each.
    names = {name: np.array([number, dimension])
             for dimension, table in ((2, mesh.marker_names), (3, mesh.region_names)) for number, name in table.items()}
    # Its writers take all field data for such names, so the table goes elsewhere.
    return meshio.Mesh(mesh.points.copy(), cells, cell_data=data, field_data=names, info={TABLE: table_of(mesh)},
                       point_data={name: values.copy() for name, values in mesh.fields.items()})


def to_pyvista(mesh: MeshData) -> Any:
    import pyvista

    cells, data = blocks_of(mesh)
    counted = [np.insert(block, 0, block.shape[1], axis=1).ravel() for block in cells.values()]
    types = np.repeat([VTK_TYPES[kind] for kind in cells], [len(block) for block in cells.values()])
    grid = pyvista.UnstructuredGrid(np.concatenate(counted), types.astype(np.uint8), mesh.points.copy())
    for name, blocks in data.items():
        grid.cell_data[name] = np.concatenate(blocks)
    for name, values in mesh.fields.items():
        grid.point_data[name] = values.copy()
    grid.field_data[TABLE] = table_of(mesh)
    return grid


def to_dolfinx(mesh: MeshData, write: Callable[[Path], object], comm: Any) -> tuple[Any, Any, Any]:
    """Goes through a file, since reading one is what all versions of DOLFINx do alike."""
    from dolfinx.io import XDMFFile
    from mpi4py import MPI

    comm = MPI.COMM_WORLD if comm is None else comm
    with ExitStack() as stack:
        written: Path | Exception | None = None
        if comm.rank == 0:
            try:
                if not len(mesh.tetrahedra):
                    raise InputError("DOLFINx needs tetrahedra, and there are none yet. Mesh first.")
                # Ranks on other nodes cannot see this one's temporary folder.
                folder = stack.enter_context(tempfile.TemporaryDirectory(dir=Path.cwd() if comm.size > 1 else None))
                write(written := Path(folder) / "mesh.xdmf")
            except (Error, OSError) as error:
                written = error  # all ranks must fail, or the others would wait for ever
        written = comm.bcast(written)
        if isinstance(written, Exception):
            raise written
        with XDMFFile(comm, str(written), "r") as file:
            domain = file.read_mesh(name="mesh")
            domain.topology.create_connectivity(2, 3)
            cells, facets = (file.read_meshtags(domain, name=name) for name in ("cell_tags", "facet_tags"))
        comm.barrier()
    return domain, cells, facets
