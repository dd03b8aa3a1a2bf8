"""The ways to a Mesh: files, arrays, and other packages' meshes."""
from __future__ import annotations

import json
import operator
import os
import sys
import warnings
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _arrays, _core
from ._errors import InputError, UsageError
from ._export import TABLE, VTK_TYPES
from ._mesh import Mesh, path_bytes
from ._options import FilePath, Options
from ._progress import Progress, attend

Source = Any  # meshio and PyVista may be absent, so their types cannot be named

# Cell data that holds tags, in order of preference. Other programs keep both kinds in one array.
SHARED_TAGS = ("gmsh:physical", "medit:ref", "tetgen:ref")
REGION_TAGS = ("region", "cell_tags", *SHARED_TAGS)
MARKER_TAGS = ("marker", "facet_tags", *SHARED_TAGS)


def read(*paths: FilePath | Iterable[FilePath], crop: Sequence[int] | None = None,
         progress: Progress = True) -> Mesh:
    """Read one .tomomesh project, or other files or a list of them as one scene. The extension gives the format.

    Of an image, `crop` keeps only the voxels x0, y0, z0 to x1, y1, z1, so that the whole need not fit in memory.
    """
    names = [path_bytes(path) for given in paths
             for path in ([given] if isinstance(given, str | bytes | os.PathLike) else given)]
    if crop is not None and (len(crop) != 6 or not all(0 <= index <= sys.maxsize and index % 1 == 0 for index in crop)):
        raise UsageError(f"crop needs the six indices x0, y0, z0, x1, y1, z1, not {crop!r:.60}")
    block = None if crop is None else [int(index) for index in crop]
    return Mesh(attend(lambda control: _core.Model.read(names, block, control), progress))


def names_of(names: Mapping[int, str] | None) -> dict[int, str]:
    table = {operator.index(number): str(name) for number, name in (names or {}).items()}
    _arrays.packed("regions", list(table))  # checks their range
    return table


def from_image(image: ArrayLike, *, voxel_size: ArrayLike | None = None, origin: ArrayLike = (0, 0, 0), unit: str = "",
               label_names: Mapping[int, str] | None = None, progress: Progress = True) -> Mesh:
    """Take a label image or a density, indexed z, y, x, of any type and stride.

    The voxel size, and the origin at the centre of the first voxel, are in the order x, y, z.
    """
    voxels = _arrays.voxels_of(image)
    size = None if voxel_size is None else _arrays.triple("voxel_size", voxel_size)
    return Mesh(attend(lambda control: _core.Model.from_image(
        voxels, _arrays.VOXEL_TYPES.index(voxels.dtype.name), size, _arrays.triple("origin", origin), unit,
        names_of(label_names), control), progress))


def from_arrays(points: ArrayLike, triangles: ArrayLike | None = None, *, tetrahedra: ArrayLike | None = None,
                regions: ArrayLike | None = None, markers: ArrayLike | None = None, sides: ArrayLike | None = None,
                tetrahedron_edge_nodes: ArrayLike | None = None, fields: Mapping[str, ArrayLike] | None = None,
                region_names: Mapping[int, str] | None = None, marker_names: Mapping[int, str] | None = None,
                unit: str = "", length_powers: Mapping[str, int] | None = None) -> Mesh:
    """Take a surface, or tetrahedra with their marked faces. The arrays are those of a Mesh.

    Unused points are left out. A surface without `sides` is one object.
    """
    given = {"points": points, "triangles": triangles, "tetrahedra": tetrahedra, "regions": regions, "markers": markers,
             "sides": sides, "tetrahedron_edge_nodes": tetrahedron_edge_nodes, "triangle_edge_nodes": None}
    return Mesh(_core.Model.from_arrays(
        {name: _arrays.packed(name, values) for name, values in given.items()},
        {str(name): _arrays.packed("a field", values) for name, values in (fields or {}).items()},
        names_of(region_names), names_of(marker_names), unit, dict(length_powers or {})))


def with_fields(mesh: Mesh, **fields: ArrayLike) -> Mesh:
    """The same mesh with these values at its points too, such as a solution to adapt to. It has no history."""
    powers = {name: power for name, power in mesh.length_powers.items() if name not in fields}
    return from_arrays(mesh.points, mesh.triangles, tetrahedra=mesh.tetrahedra, regions=mesh.regions,
                       markers=mesh.markers, sides=None if len(mesh.tetrahedra) else mesh.sides,
                       tetrahedron_edge_nodes=mesh.tetrahedron_edge_nodes, fields={**mesh.fields, **fields},
                       region_names=mesh.region_names, marker_names=mesh.marker_names, unit=mesh.unit,
                       length_powers=powers)


def from_blocks(points: ArrayLike, blocks: Iterable[tuple[str, NDArray[Any], Mapping[str, ArrayLike]]],
                point_data: Mapping[str, ArrayLike], names: Mapping[int, Mapping[int, str]],
                table: ArrayLike | None) -> Mesh:
    """Each block is a cell type as meshio names it, the cells, and their data.

    Names are by dimension. The table of names is there if the mesh came from us.
    """
    parts: dict[str, list[NDArray[Any]]] = {}

    def tags(data: Mapping[str, ArrayLike], count: int, *keys: str) -> NDArray[Any]:
        values = next((np.ravel(data[key]) for key in keys if key in data), np.zeros(count, int))
        is_whole = values.dtype.kind == "f" and np.array_equal(values, np.round(values)) and np.isfinite(values).all()
        return values.astype(np.int64) if is_whole else values

    for kind, cells, data in blocks:
        count = len(cells)
        if kind in ("tetra", "tetra10"):
            found = {"tetrahedra": cells[:, :4], "regions": tags(data, count, *REGION_TAGS)}
            if kind == "tetra10":
                found["tetrahedron_edge_nodes"] = cells[:, 4:]
        elif kind in ("triangle", "triangle6", "quad"):
            halves = [0, 1, 2, 0, 2, 3] if kind == "quad" else [0, 1, 2]
            sides = np.column_stack([tags(data, count, "back", "region"), tags(data, count, "front")])
            found = {"triangles": cells[:, halves].reshape(-1, 3), "sides": sides.repeat(len(halves) // 3, axis=0),
                     "markers": tags(data, count, *MARKER_TAGS).repeat(len(halves) // 3)}
        elif kind.startswith(("vertex", "line")):
            continue
        else:
            raise InputError(f"cells of the type {kind} cannot be taken. Write the mesh to a .vtu file, and read that.")
        for name, values in found.items():
            parts.setdefault(name, []).append(values)
    arrays: dict[str, Any] = {name: np.concatenate(values) for name, values in parts.items()}
    columns = {name: np.asarray(values) for name, values in point_data.items()}
    fields = {name: values.ravel() for name, values in columns.items()
              if values.shape[1:] in ((), (1,)) and values.dtype.kind in "iuf"}
    for name in [name for name, values in fields.items() if np.isinf(values).any()]:
        warnings.warn(f"left out the point data {name}, which holds infinite values", stacklevel=3)
        del fields[name]
    try:
        ours = {} if table is None else json.loads(np.asarray(table, np.uint8).tobytes())
        regions, markers = ({row["number"]: row["name"] for row in ours.get(key, [])} for key in ("regions", "markers"))
    except (AttributeError, KeyError, TypeError, ValueError):
        raise InputError(f"the table {TABLE} is damaged. Remove it from the mesh's field data.") from None
    return from_arrays(points, **arrays, fields=fields, region_names=names.get(3, regions),
                       marker_names=names.get(2, markers), unit=ours.get("unit", ""),
                       length_powers=ours.get("length_powers"))


def from_meshio(mesh: Any) -> Mesh:
    """Take a meshio.Mesh of triangles, quadrilaterals or tetrahedra, with its tags, names and point data."""
    names: dict[int, dict[int, str]] = {}
    for name, entry in mesh.field_data.items():
        if np.shape(entry) == (2,) and np.asarray(entry).dtype.kind in "iu":
            names.setdefault(int(entry[1]), {})[int(entry[0])] = name
    blocks = [(block.type, block.data, {name: values[i] for name, values in mesh.cell_data.items()})
              for i, block in enumerate(mesh.cells)]
    table = mesh.field_data.get(TABLE, mesh.info.get(TABLE) if isinstance(mesh.info, dict) else None)
    return from_blocks(mesh.points, blocks, mesh.point_data, names, table)


def from_pyvista(mesh: Any) -> Mesh:
    """Take a PyVista surface or grid, with its tags and point data. Other cells are split first."""
    import pyvista

    if isinstance(mesh, pyvista.ImageData):
        raise TypeError("this is an image. Give its values to from_image, as an array indexed z, y, x.")
    grid = mesh.cast_to_unstructured_grid()
    if not np.isin(grid.celltypes, list(VTK_TYPES.values())).all():
        grid = grid.triangulate()
    cells = grid.cells_dict if grid.n_cells else {}
    data = {name: np.asarray(values) for name, values in grid.cell_data.items()}
    blocks = [(kind, cells[code], {name: values[grid.celltypes == code] for name, values in data.items()})
              for kind, code in VTK_TYPES.items() if code in cells]
    return from_blocks(grid.points, blocks, dict(grid.point_data), {}, dict(mesh.field_data).get(TABLE))


def generate(operation: str, options: Options) -> Mesh:
    return Mesh(_core.Model.generate(operation, options))


def is_of(source: object, package: str, name: str) -> bool:
    """Whether the source is of this class. A package that is not imported cannot have made the source."""
    return package in sys.modules and isinstance(source, getattr(sys.modules[package], name))


def mesh(source: Source, options: Options, progress: Progress) -> Mesh:
    def numbers(name: str) -> list[float] | None:
        return next(([float(part) for part in text.split(",") if part] for key, text in options if key == name), None)

    def is_path(item: object) -> bool:
        return isinstance(item, str | bytes | os.PathLike)

    def is_input(item: object) -> bool:
        return (is_path(item) or isinstance(item, Mesh) or is_of(item, "meshio", "Mesh")
                or is_of(item, "pyvista", "DataSet") or getattr(item, "ndim", None) == 3)

    def opened(item: Source) -> Mesh:
        if isinstance(item, Mesh):
            return item
        if is_path(item):
            return read(item, crop=crop, progress=progress)
        if is_of(item, "meshio", "Mesh"):
            return from_meshio(item)
        if is_of(item, "pyvista", "DataSet"):
            return from_pyvista(item)
        if isinstance(item, list | tuple) and len(item) == 2:
            return from_arrays(*item)
        images.append(item)
        return from_image(item, voxel_size=numbers("voxel-size"), progress=progress)

    crop: Any = numbers("crop")
    images: list[Source] = []
    is_several = isinstance(source, Iterator) or (isinstance(source, list | tuple) and all(map(is_input, source)))
    items = list(source) if is_several else [source]
    if all(map(is_path, items)):
        start = read(items, crop=crop, progress=progress)
    else:
        start = Mesh(_core.Model.join([opened(item)._model for item in items]))
    if len(images) == len(items):
        options = [option for option in options if option[0] != "voxel-size"]
    return start._apply("mesh", options, None, progress)
