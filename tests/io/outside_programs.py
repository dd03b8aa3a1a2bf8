"""Reads meshes with other programs, and measures each region and marker.

FEniCS runs in a process of its own: `outside_programs.py dolfin|dolfinx FILE` prints the result.
"""
import json
import sys

import numpy as np


def sizes(corners, tags):
    """The volume or area of the simplices with each tag other than 0."""
    corners, tags = np.asarray(corners, float), np.ravel(tags)
    edges = corners[:, 1:] - corners[:, :1]
    if corners.shape[1] == 4:
        each = np.abs(np.linalg.det(edges)) / 6
    else:
        each = np.linalg.norm(np.cross(edges[:, 0], edges[:, 1]), axis=1) / 2
    return {str(int(tag)): float(each[tags == tag].sum()) for tag in np.unique(tags) if tag != 0}


def with_meshio(path):
    import meshio

    mesh = meshio.read(path)
    result = []
    solids, faces = ("tetra", "tetra10"), ("triangle", "triangle6")
    for kinds, name, corners in (solids, "region", 4), (faces, "marker", 3):
        keys = name, "gmsh:physical", "medit:ref", "tetgen:ref"
        tags = next(mesh.cell_data_dict[key] for key in keys if key in mesh.cell_data)
        kind = next((k for k in kinds if k in mesh.cells_dict), None)
        cells = mesh.cells_dict[kind][:, :corners] if kind else None
        result.append(sizes(mesh.points[cells], tags[kind]) if kind else {})
    return result


def vtk_data(path):
    import vtk

    reader = {
        ".vtu": vtk.vtkXMLUnstructuredGridReader,
        ".vtp": vtk.vtkXMLPolyDataReader,
        ".vtk": vtk.vtkDataSetReader,
        ".ply": vtk.vtkPLYReader,
        ".stl": vtk.vtkSTLReader,
        ".obj": vtk.vtkOBJReader,
    }[path.suffix.lower()]()
    reader.SetFileName(str(path))
    reader.Update()
    return reader.GetOutput()


def vtk_sizes(data):
    """A function that gives a cell array by name, "Volume" and "Area" among them."""
    import vtk
    from vtk.util.numpy_support import vtk_to_numpy

    measure = vtk.vtkCellSizeFilter()
    measure.SetInputData(data)
    measure.Update()
    arrays = measure.GetOutput().GetCellData()
    return lambda name: vtk_to_numpy(arrays.GetArray(name))


def with_vtk(path):
    array = vtk_sizes(vtk_data(path))
    return [
        {str(tag): float(array(size)[array(name) == tag].sum()) for tag in set(array(name)) - {0}}
        for size, name in (("Volume", "region"), ("Area", "marker"))
    ]


def with_gmsh(path):
    import gmsh

    gmsh.clear()
    gmsh.open(str(path))
    numbers, coordinates, _ = gmsh.model.mesh.getNodes()
    points = coordinates.reshape(-1, 3)[np.argsort(numbers)]
    result = []
    for dimension in 3, 2:
        # Only .msh has physical groups. Other formats give the tags to the entities.
        groups = {
            tag: gmsh.model.getEntitiesForPhysicalGroup(dimension, tag)
            for _, tag in gmsh.model.getPhysicalGroups(dimension)
        }
        groups = groups or {tag: [tag] for _, tag in gmsh.model.getEntities(dimension)}
        found = {}
        for tag, entities in groups.items():
            (entity,) = entities
            _, (cells,), (nodes,) = gmsh.model.mesh.getElements(dimension, entity)
            corners = nodes.reshape(len(cells), -1)[:, : dimension + 1]
            found |= sizes(points[corners - 1], [tag] * len(cells))
        result.append(found)
    return result


def with_dolfin(path):
    import dolfin

    if path.endswith(".xml"):
        mesh = dolfin.Mesh(path)
        functions = [dolfin.MeshFunction("size_t", mesh, d, mesh.domains()) for d in (3, 2)]
    else:
        mesh = dolfin.Mesh()
        file = dolfin.HDF5File(mesh.mpi_comm(), path, "r")
        file.read(mesh, "/mesh", False)
        functions = [dolfin.MeshFunction("size_t", mesh, d) for d in (3, 2)]
        for function in functions:
            file.read(function, f"/mf{function.dim()}")
    result = []
    for function in functions:
        cells = [entity.entities(0).copy() for entity in dolfin.entities(mesh, function.dim())]
        tags = np.where(function.array() < 2**31, function.array(), 0)
        result.append(sizes(mesh.coordinates()[np.array(cells)], tags))

    with dolfin.HDF5File(mesh.mpi_comm(), path + ".again.h5", "w") as file:
        file.write(mesh, "/mesh")
        for function in functions:
            file.write(function, f"/mf{function.dim()}")
    return result


def with_dolfinx(path):
    from dolfinx import io
    from mpi4py import MPI

    with io.XDMFFile(MPI.COMM_WORLD, path, "r") as file:
        mesh = file.read_mesh(name="mesh")
        mesh.topology.create_connectivity(2, 3)
        all_tags = [file.read_meshtags(mesh, name=name) for name in ("cell_tags", "facet_tags")]
    with io.XDMFFile(MPI.COMM_WORLD, path + ".again.xdmf", "w") as file:
        file.write_mesh(mesh)
        for tags in all_tags:
            file.write_meshtags(tags)
    cells = mesh.topology.connectivity(3, 0).array.reshape(-1, 4)
    points = np.empty((cells.max() + 1, 3))
    points[cells] = mesh.geometry.x[mesh.geometry.dofmap.array.reshape(len(cells), -1)[:, :4]]
    vertices = (mesh.topology.connectivity(d, 0).array.reshape(-1, d + 1) for d in (3, 2))
    return [sizes(points[v[tags.indices]], tags.values) for v, tags in zip(vertices, all_tags)]


if __name__ == "__main__":
    print(json.dumps({"dolfin": with_dolfin, "dolfinx": with_dolfinx}[sys.argv[1]](sys.argv[2])))
