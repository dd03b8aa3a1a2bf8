"""Meshes and recipes as other programs save them, and files that an export must leave alone."""
import json
import unittest

import gmsh
import h5py
import meshio
import numpy as np
import vtk
from program import TETRAHEDRON, ProgramTest


def piece_of_block(first, last, ghosts=()):
    """Unit cubes along x. Each point has its x as a value, and these cubes are marked as ghosts."""
    image = vtk.vtkImageData()
    image.SetExtent(first, last, 0, 1, 0, 1)
    marks = image.AllocateCellGhostArray()
    for cube in ghosts:
        marks.SetValue(cube - first, vtk.vtkDataSetAttributes.DUPLICATECELL)
    values = vtk.vtkDoubleArray()
    values.SetName("along")
    for point in range(image.GetNumberOfPoints()):
        values.InsertNextValue(image.GetPoint(point)[0])
    image.GetPointData().AddArray(values)
    split = vtk.vtkDataSetTriangleFilter()
    split.SetInputData(image)
    split.Update()
    return split.GetOutput()


class Pieces(ProgramTest):
    def save(self, name, grid):
        writer = vtk.vtkXMLUnstructuredGridWriter()
        writer.SetDataModeToAscii()
        writer.SetFileName(str(self.folder / name))
        writer.SetInputData(grid)
        writer.Write()
        return (self.folder / name).read_text()

    def expect_block(self, name, cubes):
        self.tomomesh("convert", name, "-o", "out.vtu")
        mesh = meshio.read(self.folder / "out.vtu")
        self.assertEqual(len(mesh.points), 4 * (cubes + 1))
        self.assertEqual(len(mesh.cells_dict["triangle"]), 8 * cubes + 4)
        self.assertAlmostEqual(self.region_volumes("out.vtu").sum(), cubes)
        np.testing.assert_array_equal(mesh.point_data["along"].ravel(), mesh.points[:, 0])

    def test_pieces_are_welded_and_ghosts_left_out(self):
        (self.folder / "parts").mkdir()
        left = self.save("parts/0.vtu", piece_of_block(0, 3, [2]))
        right = self.save("parts/1.vtu", piece_of_block(0, 4, [0, 1]))
        self.expect_block("parts/0.vtu", 2)
        (self.folder / "both.vtu").write_text(left[:left.index("</UnstructuredGrid>")] + right[right.index("<Piece"):])
        self.expect_block("both.vtu", 4)
        (self.folder / "both.pvtu").write_text(
            '<VTKFile type="PUnstructuredGrid"><PUnstructuredGrid GhostLevel="1"><Piece Source="parts/0.vtu"/>'
            '<Piece Source="parts/1.vtu"/></PUnstructuredGrid></VTKFile>')
        self.expect_block("both.pvtu", 4)
        (self.folder / "parts/1.vtu").unlink()
        self.assertIn('"parts/1.vtu"', self.tomomesh("info", "both.pvtu", code=3))


class OtherWriters(ProgramTest):
    def test_gmshs_medit_file_of_second_order(self):
        gmsh.initialize()
        self.addCleanup(gmsh.finalize)
        gmsh.option.setNumber("General.Terminal", 0)
        gmsh.option.setNumber("Mesh.MeshSizeMin", 2)
        gmsh.model.occ.addBox(0, 0, 0, 1, 2, 3)
        gmsh.model.occ.synchronize()
        gmsh.model.mesh.generate(3)
        gmsh.model.mesh.setOrder(2)
        gmsh.write(str(self.folder / "a.mesh"))
        self.tomomesh("convert", "a.mesh", "-o", "a.vtu")
        mesh = meshio.read(self.folder / "a.vtu")
        nodes = mesh.points[mesh.cells_dict["tetra10"]]
        self.assertAlmostEqual(np.linalg.det(nodes[:, 1:4] - nodes[:, :1]).sum() / 6, 6)
        np.testing.assert_allclose(nodes[:, 4:], (nodes[:, [0, 1, 2, 0, 1, 2]] + nodes[:, [1, 2, 0, 3, 3, 3]]) / 2, atol=1e-9)

    def test_a_recipes_version_may_have_a_decimal_point(self):
        (self.folder / "t.obj").write_text(TETRAHEDRON)
        for version, code in ((1.0, 0), (1.5, 3), (2.0, 3)):
            (self.folder / "r.json").write_text(json.dumps({"format_version": version, "steps": [{"operation": "repair"}]}))
            self.tomomesh("run", "r.json", "t.obj", "-o", "a.obj", code=code)


class Overwriting(ProgramTest):
    def setUp(self):
        super().setUp()
        (self.folder / "t.obj").write_text(TETRAHEDRON)
        self.tomomesh("tetrahedralize", "t.obj", "-o", "t.vtu")

    def expect_kept(self, name, *command):
        before = {path: path.read_bytes() for path in self.folder.iterdir()}
        self.assertIn(f"{name} would be overwritten", self.tomomesh(*command, code=2))
        self.assertEqual({path: path.read_bytes() for path in self.folder.iterdir()}, before)

    def test_an_input_is_replaced_only_if_it_is_named_as_the_output(self):
        self.tomomesh("convert", "t.vtu", "-o", "sim.h5")
        self.expect_kept("sim.h5", "convert", "sim.h5", "-o", "sim.xdmf")
        self.tomomesh("convert", "t.vtu", "-o", "sim.xdmf")
        self.expect_kept("sim.h5", "convert", "sim.xdmf", "-o", "sim.xmf")
        self.expect_kept("sim.h5", "convert", "sim.xdmf", "-o", "a.vtu", "--report", "sim.h5")
        for name in "sim.xdmf", "sim.h5":
            self.expect_kept("sim.h5", "improve", name, "-o", name)  # both outputs have that file now
        for name in "one.xdmf", "other.h5":
            self.tomomesh("convert", "t.vtu", "-o", name)
            self.tomomesh("improve", name, "-o", name)

    def test_a_companion_is_replaced_only_if_we_wrote_it(self):
        for name in ("sim.xdmf", "sim.node") * 2:
            self.tomomesh("convert", "t.vtu", "-o", name)
        with h5py.File(self.folder / "sim.h5", "a") as file:
            file["solution"] = [1.0, 2.0]
        self.expect_kept("sim.h5", "convert", "t.vtu", "-o", "sim.xdmf")
        (self.folder / "other.face").write_text("0 0\n")
        self.expect_kept("other.face", "convert", "t.vtu", "-o", "other.node")


if __name__ == "__main__":
    unittest.main()
