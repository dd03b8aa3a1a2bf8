"""Other programs read what tomomesh writes, and it reads what they write."""
import contextlib
import io
import itertools
import json
import os
import re
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

import gmsh
import meshio
import numpy as np
import vtk

import outside_programs as outside
from program import EXE

HERE = Path(__file__).parent
SHARED = Path(os.environ.get("TOMOMESH_SHARED", "absent")) / "data"


def run(*command):
    done = subprocess.run([str(word) for word in command], capture_output=True, encoding="utf-8")
    if done.returncode != 0:
        raise AssertionError(f"{command} ended with {done.returncode}:\n{done.stdout}{done.stderr}")
    return done.stdout


def tomomesh(*arguments):
    return run(EXE, *arguments)


def fenics(program):
    script = HERE / "outside_programs.py"
    return lambda path: json.loads(run(sys.executable, script, program, path).splitlines()[-1])


def block_sizes(mesh):
    return [outside.sizes(mesh.points[b.data], [1] * len(b))["1"] for b in mesh.cells]


def setUpModule():
    gmsh.initialize(readConfigFiles=False)
    gmsh.option.setNumber("General.Terminal", 0)


class Case(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def convert(self, source, name, *options):
        tomomesh("convert", source, "-o", self.folder / name, *options)
        return self.folder / name

    def measure(self, path):
        """What tomomesh reads in a file, as meshio measures it."""
        return outside.with_meshio(self.convert(path, "measured.vtu"))

    def assert_sizes(self, found, expected):
        for found_sizes, expected_sizes in zip(found, expected):
            self.assertEqual(found_sizes.keys(), expected_sizes.keys())
            for tag, size in expected_sizes.items():
                self.assertAlmostEqual(found_sizes[tag], size, 9)


class TwoBoxes(Case):
    """Boxes of 1 x 1 x 1 and 2 x 1 x 1 that touch, meshed by Gmsh."""

    SIZES = [{"3": 1, "7": 2}, {"1": 1, "2": 5, "9": 9}]

    def boxes(self, order=1):
        gmsh.clear()
        occ = gmsh.model.occ
        occ.fragment([(3, occ.addBox(0, 0, 0, 1, 1, 1))], [(3, occ.addBox(1, 0, 0, 2, 1, 1))])
        occ.synchronize()
        bounds = (gmsh.model.getBoundary([(3, box)], oriented=False) for box in (1, 2))
        left, right = ({tag for _, tag in faces} for faces in bounds)
        groups = [(3, 3, [1], "left <box> & more"), (3, 7, [2], "ядро's")]
        for tag, faces in (1, left & right), (2, left - right), (9, right - left):
            groups.append((2, tag, list(faces), f"wall, {tag}"))
        for dimension, tag, entities, name in groups:
            gmsh.model.addPhysicalGroup(dimension, entities, tag)
            gmsh.model.setPhysicalName(dimension, tag, name)
        gmsh.option.setNumber("Mesh.MeshSizeMax", 0.4)
        gmsh.model.mesh.generate(3)
        gmsh.model.mesh.setOrder(order)
        return self.save("boxes.msh")

    def save(self, name, version=4.1, binary=False):
        gmsh.option.setNumber("Mesh.MshFileVersion", version)
        gmsh.option.setNumber("Mesh.Binary", binary)
        gmsh.write(str(self.folder / name))
        return self.folder / name

    def test_others_find_each_region_and_marker(self):
        readers = {
            "vtu": [outside.with_meshio, outside.with_vtk],
            "vtk": [outside.with_meshio, outside.with_vtk],
            "msh": [outside.with_meshio, outside.with_gmsh],
            "mesh": [outside.with_meshio, outside.with_gmsh],
            "xdmf": [fenics("dolfinx")],
            "xml": [fenics("dolfin")],
            "h5": [fenics("dolfin")],
        }
        for order, (extension, programs) in itertools.product((1, 2), readers.items()):
            if order == 2 and extension in ("mesh", "xml"):
                continue
            with self.subTest(extension, order=order):
                path = self.convert(self.boxes(order), f"{extension}_{order}.{extension}")
                for program in programs:
                    self.assert_sizes(program(path), self.SIZES)
                ending = "xdmf" if extension == "xdmf" else "h5"  # of what FEniCS wrote back
                for again in self.folder.glob(f"{path.name}.again.{ending}"):
                    self.assert_sizes(self.measure(again), self.SIZES)

    def test_both_gmsh_versions_keep_names(self):
        for version, name in ("4.1", "left <box> & more"), ("2.2", "left_<box>_&_more"):
            path = self.convert(self.boxes(2), "out.msh", "--msh-version", version)
            self.assertIn(f"\n{version} 0 8\n", path.read_text(encoding="utf-8"))
            self.assert_sizes(outside.with_meshio(path), self.SIZES)
            self.assert_sizes(outside.with_gmsh(path), self.SIZES)
            names = [gmsh.model.getPhysicalName(3, tag) for tag in (3, 7)]
            self.assertEqual(names, [name, "ядро's"])

    def test_meshio_finds_the_abaqus_sets(self):
        mesh = meshio.read(self.convert(self.boxes(), "out.inp"))
        sizes = block_sizes(mesh)
        np.testing.assert_allclose(sizes, [1, 2, 1, 5, 9])
        self.assertEqual(list(mesh.cell_sets)[2:], ["wall__1", "wall__2", "wall__9"])

    def test_tetgen_refines_our_files(self):
        path = self.convert(self.boxes(), "out.ele")
        self.assert_sizes(outside.with_meshio(path), self.SIZES[:1])
        run("tetgen", "-rqQa0.002", self.folder / "out")
        points = np.loadtxt(self.folder / "out.1.node", skiprows=1)[:, 1:4]
        found = []
        for extension, corners in ("ele", 4), ("face", 3):
            rows = np.loadtxt(self.folder / f"out.1.{extension}", skiprows=1).astype(int)
            found.append(outside.sizes(points[rows[:, 1 : 1 + corners] - 1], rows[:, 1 + corners]))
        self.assert_sizes(found, self.SIZES)
        self.assert_sizes(self.measure(self.folder / "out.1.node"), self.SIZES)

    def test_others_read_our_surfaces(self):
        # Formats of objects hold the shared wall twice.
        for extension, area in {"vtp": 15, "ply": 15, "stl": 16, "obj": 16}.items():
            with self.subTest(extension):
                data = outside.vtk_data(self.convert(self.boxes(), "out." + extension))
                self.assertAlmostEqual(outside.vtk_sizes(data)("Area").sum(), area, 5)
        mesh = meshio.read(self.folder / "out.ply")
        self.assertEqual(set(np.ravel(mesh.cell_data["marker"])), {1, 2, 9})

    def test_we_read_what_gmsh_writes(self):
        for order, version, binary in itertools.product((1, 2), (2.2, 4.1), (False, True)):
            with self.subTest(order=order, version=version, binary=binary):
                self.boxes(order)
                path = self.save("in.msh", version, binary)
                self.assert_sizes(self.measure(path), self.SIZES)
                self.assert_sizes(outside.with_vtk(self.folder / "measured.vtu"), self.SIZES)
        for extension in "inp", "vtk", "mesh":
            with self.subTest(extension):
                self.boxes()
                volumes, _ = self.measure(self.save("in." + extension))
                np.testing.assert_allclose(sorted(volumes.values()), [1, 2])

    def test_we_read_what_vtk_writes(self):
        data = outside.vtk_data(self.convert(self.boxes(), "out.vtu"))
        modes = "Ascii", "Binary", "Appended", "Raw"
        packers = "None", "ZLib", "LZ4", "LZMA"
        for i, (mode, packer) in enumerate(itertools.product(modes, packers)):
            with self.subTest(mode, packer=packer):
                writer = vtk.vtkXMLUnstructuredGridWriter()
                getattr(writer, "SetDataModeTo" + mode.replace("Raw", "Appended"))()
                getattr(writer, "SetCompressorTypeTo" + packer)()
                writer.SetEncodeAppendedData(mode != "Raw")
                writer.SetHeaderType(32 if i % 3 else 64)
                writer.SetByteOrder((i + i // 4) % 2)
                writer.SetBlockSize(1024)
                self.check_vtk_writer(writer, data, "in.vtu")
        names = vtk.vtkStringArray()
        names.SetName("a note")
        names.InsertNextValue("long " * 30)
        data.GetFieldData().AddArray(names)
        data.GetPoints().GetData().GetRange(-1)  # which adds a METADATA section
        for kind, version in itertools.product((vtk.VTK_ASCII, vtk.VTK_BINARY), (42, 51)):
            with self.subTest(kind=kind, version=version):
                writer = vtk.vtkUnstructuredGridWriter()
                writer.SetFileType(kind)
                writer.SetFileVersion(version)
                self.check_vtk_writer(writer, data, "in.vtk")

    def check_vtk_writer(self, writer, data, name):
        writer.SetInputData(data)
        writer.SetFileName(str(self.folder / name))
        writer.Write()
        self.assert_sizes(self.measure(self.folder / name), self.SIZES)

    def test_we_read_what_meshio_writes(self):
        whole = meshio.read(self.boxes())
        tags = {"gmsh:physical": whole.cell_data["gmsh:physical"]}
        for extension in "vtu", "vtk", "xdmf", "mesh":
            with self.subTest(extension):
                mesh = meshio.Mesh(whole.points, whole.cells, cell_data=tags)
                mesh.write(self.folder / f"in.{extension}")
                self.assert_sizes(self.measure(self.folder / f"in.{extension}"), self.SIZES)


class Diffusion(Case):
    def test_the_example_is_within_2_percent(self):
        lines, first = [], 1
        for name, radius in ("cell", 1), ("nucleus", 0.5):
            gmsh.clear()
            gmsh.model.occ.addSphere(0, 0, 0, radius)
            gmsh.model.occ.synchronize()
            gmsh.option.setNumber("Mesh.MeshSizeMax", 0.1 * radius)
            gmsh.model.mesh.generate(2)
            points = gmsh.model.mesh.getNodes()[1].reshape(-1, 3)
            faces = gmsh.model.mesh.getElementsByType(2)[1].reshape(-1, 3).astype(int) - 1 + first
            lines += [f"o {name}"] + [f"v {x} {y} {z}" for x, y, z in points]
            lines += [f"f {a} {b} {c}" for a, b, c in faces]
            first += len(points)
        (self.folder / "spheres.obj").write_text("\n".join(lines))
        mesh = self.folder / "cell.xdmf"
        tomomesh("mesh", self.folder / "spheres.obj", "-o", mesh, "--edge-length", 0.08)
        printed = run(sys.executable, HERE / "../../docs/examples/diffusion.py", mesh)
        print(printed, end="")
        self.assertLess(float(printed.split()[-1]), 0.02)


def area_range(polygons):
    """The least and most that the area can be. They differ only if some polygon is not flat."""
    low = high = 0
    for corners in polygons:
        p = corners - corners[0]
        normal = np.cross(p, np.roll(p, 1, 0)).sum(0) / 2
        least = most = np.linalg.norm(normal)
        if len(p) > 3 and np.abs(p @ normal).max() > 1e-5 * least * np.abs(p).max():
            fans = (np.roll(p, -k, 0) - p[k] for k in range(len(p)))
            most = max(np.linalg.norm(np.cross(q[:-1], q[1:]), axis=1).sum() / 2 for q in fans)
        low, high = low + least, high + most
    return low, high


def vtk_polygons(data):
    for i in range(data.GetNumberOfCells()):
        points = data.GetCell(i).GetPoints()
        yield np.array([points.GetPoint(k) for k in range(points.GetNumberOfPoints())])


def text_polygons(path):
    """Of an OBJ or OFF file."""
    raw = path.read_bytes()
    text = raw.decode("utf-16" if raw[:2] in (b"\xff\xfe", b"\xfe\xff") else "latin-1")
    lines = re.sub(r"OFF|\\\s*\n", " ", text).splitlines()
    rows = [row for line in lines if (row := line.split("#")[0].split())]
    points, polygons = [], []
    if path.suffix.lower() == ".off":
        count = int(rows[0][0])
        points = [row[:3] for row in rows[1 : 1 + count]]
        polygons = [[int(i) for i in row[1 : 1 + int(row[0])]] for row in rows[1 + count :]]
    for row in rows:
        if row[0] == "v":
            points.append(row[1:4])
        elif row[0] == "f":
            indices = (int(word.split("/")[0]) for word in row[1:])
            polygons.append([i - 1 if i > 0 else len(points) + i for i in indices])
    points = np.array(points, float)
    return [points[polygon] for polygon in polygons]


def comsol_volume(text):
    """From the comments that COMSOL writes. Its examples with prisms fill a box."""

    def table(after):
        return np.loadtxt(re.search(after + r"\s*\n(.*?)\n\s*\n", text, re.S)[1].splitlines())

    points = table("# Mesh vertex coordinates")
    if "prism" in text:
        return np.ptp(points, axis=0).prod()
    tets = table("tet # type name.*?# Elements").astype(int)
    return outside.sizes(points[tets], [1] * len(tets))["1"]


@unittest.skipUnless(SHARED.is_dir(), "TOMOMESH_SHARED does not name the folder of real data")
class RealFiles(Case):
    def test_surfaces_have_the_area_that_others_find(self):
        for path in sorted((SHARED / "formats").iterdir()):
            with self.subTest(path.name):
                try:
                    ours = outside.vtk_sizes(outside.vtk_data(self.convert(path, "out.vtu")))
                except AssertionError as error:
                    self.assertRegex(str(error), "ended with 3")
                    self.check_refusal(path, str(error))
                    continue
                size = ours("Volume").sum() or ours("Area").sum()
                low, high = self.expected_size(path)
                self.assertTrue(low * (1 - 1e-6) <= size <= high * (1 + 1e-6), (low, size, high))

    def expected_size(self, path):
        if path.suffix.lower() in (".obj", ".off"):
            return area_range(text_polygons(path))
        copy = self.folder / path.name  # VTK crashes on a PLY without a last newline
        copy.write_bytes(path.read_bytes() + b"\n" * (path.suffix == ".ply"))
        data = outside.vtk_data(copy)
        volume = outside.vtk_sizes(data)("Volume").sum()
        return (volume, volume) if volume else area_range(vtk_polygons(data))

    def check_refusal(self, path, message):
        if "no faces" not in message:
            self.assertIn("out of range", message)
            mesh = meshio.read(path)
            highest = max(block.data.max(initial=0) for block in mesh.cells)
            self.assertGreaterEqual(highest, len(mesh.points))
        elif path.suffix.lower() == ".obj":
            self.assertEqual(text_polygons(path), [])
        else:
            empty_stl = path.stat().st_size == 84
            self.assertTrue(empty_stl or b"element face 0" in path.read_bytes())

    def test_volumes_have_the_size_that_others_find(self):
        for path in sorted((SHARED / "tets").iterdir()):
            with self.subTest(path.name):
                ours = outside.vtk_sizes(outside.vtk_data(self.convert(path, "out.vtu")))
                if path.suffix == ".mphtxt":
                    expected = comsol_volume(path.read_text())
                else:
                    with contextlib.redirect_stderr(io.StringIO()):  # it warns of each Dolfin tag
                        mesh = meshio.read(path)
                    expected = sum(block_sizes(mesh))
                size = ours("Volume").sum() or ours("Area").sum()
                self.assertAlmostEqual(size / expected, 1, 9)


if __name__ == "__main__":
    unittest.main()
