"""--for, --input-unit and --unit, and what plain files say about the solvers."""
import ast
import json
import re
import shutil
import sys
import unittest
from types import SimpleNamespace

import h5py
import meshio
import numpy as np
from program import SOURCE, ProgramTest

CORNERS = np.array([[x, y, z] for x in (0, 1) for y in (0, 1) for z in (0, 1)], float)
QUADS = np.array([[0, 1, 3, 2], [4, 6, 7, 5], [0, 4, 5, 1], [2, 3, 7, 6], [0, 2, 6, 4], [1, 5, 7, 3]])


def objects_in(mdl):
    """The triangles of each object of an MDL file, as coordinates."""
    found = {}
    for name, points, faces in re.findall(r"(?s)(\w+) POLYGON_LIST.*?VERTEX_LIST\s*{(.*?)}.*?{(.*?)}", mdl):
        points, faces = (np.array([ast.literal_eval(row.strip()) for row in rows.strip().splitlines()])
                         for rows in (points, faces))
        found[name] = points[faces]
    return found


class Solvers(ProgramTest):
    def boxes(self, *names, side=100.0, origin=0.0):
        """Writes cell.obj: cubes in a row, which abut."""
        lines = []
        for i, name in enumerate(names):
            lines += [f"o {name}"] + ["v {!r} {!r} {!r}".format(*p) for p in
                                      (origin + side * (CORNERS + [i, 0, 0])).tolist()]
            lines += ["f {} {} {} {}".format(*quad) for quad in QUADS + 8 * i + 1]
        (self.folder / "cell.obj").write_text("\n".join(lines) + "\n")

    def mesh(self, *options, code=0):
        return self.tomomesh("mesh", "cell.obj", "--edge-length", 50, *options, code=code)

    def info(self, name, *options):
        return json.loads(self.tomomesh("info", name, "--json", *options))

    def test_steps_gets_version_2_with_tags_that_count_up(self):
        self.boxes("cell body", "nucleus")
        self.assertIn("--for steps", self.mesh("-o", "plain.msh"))
        text = self.mesh("--for", "steps", "--input-unit", "nm", "-o", "m")
        self.assertIn('TetMesh.LoadGmsh("m.msh", 1e-06)', text)
        self.assertNotIn("would refuse", text)
        content = (self.folder / "m.msh").read_text()
        self.assertTrue(content.startswith("$MeshFormat\n2.2 0 8\n"))
        rows = re.findall(r'(?m)^[23] (\d+) "(.*)"$', content)
        self.assertEqual([int(tag) for tag, _ in rows], [1, 2, 3, 4, 5])
        mesh = meshio.read(self.folder / "m.msh")
        corners = mesh.points[mesh.cells_dict["tetra"]]
        for name, centre in ("cell_body", 0.05), ("nucleus", 0.15):
            own = corners[mesh.cell_data_dict["gmsh:physical"]["tetra"] == mesh.field_data[name][0]]
            volumes = np.linalg.det(own[:, 1:] - own[:, :1]) / 6
            self.assertAlmostEqual(volumes.sum(), 0.1**3, 12)
            self.assertAlmostEqual(np.average(own[:, :, 0].mean(1), weights=volumes), centre)

    def test_the_lines_for_steps_find_the_groups_under_its_keys(self):
        self.boxes("cell")
        lines = self.mesh("--for", "steps", "--input-unit", "nm", "-o", "m").split("Load it with:\n")[1].splitlines()
        # STEPS keys a group by the place of its tag in an element's line, and by the tag's name.
        groups = SimpleNamespace(tetGroups={(0, "cell"): "tets", (1, 2): "entity"}, triGroups={(0, "wall"): "tris"})
        names = {"TetMesh": SimpleNamespace(LoadGmsh=lambda *_: groups)}
        exec("\n".join(line for line in lines if "import" not in line), names)
        self.assertEqual((names["regions"], names["markers"]), ({"cell": "tets"}, {"wall": "tris"}))

    def test_smart_gets_no_number_for_both_a_region_and_a_marker(self):
        self.boxes("cell", "nucleus")
        text = self.mesh("--for", "smart", "-o", "m")
        regions, markers = (ast.literal_eval(re.search(rf"(?m)^{key} = (.*)", text)[1]) for key in ("regions", "markers"))
        self.assertEqual(regions, {"cell": 1, "nucleus": 2})
        with h5py.File(self.folder / "m.h5") as file:
            self.assertEqual(set(file["mf3/values"]) & set(file["mf2/values"]), set())
            corners = file["mesh/coordinates"][:][file["mf2/topology"][:]]
            areas = np.linalg.norm(np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]), axis=1) / 2
            found = {name: round(areas[file["mf2/values"][:] == number].sum()) for name, number in markers.items()}
        self.assertEqual(found, {"cell_outside": 50000, "nucleus_outside": 50000, "cell_nucleus": 10000})

    def test_no_output_changes_what_another_means(self):
        def width(name):
            return self.info(name)["bounds"]["max"][0]

        self.boxes("cell")
        self.mesh("--for", "dolfinx", "--input-unit", "nm", "-o", "a")
        self.assertIn("a.xdmf", self.mesh("--for", "smart", "--input-unit", "nm", "-o", "a", code=2))
        self.assertIn("a.xdmf", self.tomomesh("convert", "a.xdmf", "--unit", "um", "-o", "a.h5", code=2))
        self.assertIn("a.xdmf", self.mesh("-o", "a.xmf", code=2))
        (self.folder / "a.xdmf").rename(self.folder / "first.xdmf")
        self.assertIn("first.xdmf", self.mesh("-o", "a.xdmf", code=2))
        (self.folder / "a.h5").rename(self.folder / "first.h5")
        for scale in 2, 3:
            self.mesh("--scale", scale, "-o", "a.xdmf")
        self.mesh("--for", "smart", "--input-unit", "nm", "-o", "b")
        self.assertIn("b.h5", self.mesh("--for", "dolfinx", "-o", "b", code=2))
        self.mesh("--scale", 6, "-o", "c:d.xdmf")
        self.mesh("--scale", 7, "-o", "c_d.xdmf")
        widths = {"first.xdmf": 100, "a.xdmf": 300, "b.h5": 0.1, "c:d.xdmf": 600, "c_d.xdmf": 700}
        np.testing.assert_allclose([width(name) for name in widths], list(widths.values()))

    def test_only_the_fields_that_we_measured_follow_the_unit(self):
        self.boxes("cell")
        self.mesh("-o", "plain.vtu")
        mesh = meshio.read(self.folder / "plain.vtu")
        mesh.point_data["geodesic_distance"] = np.full(len(mesh.points), 7.0)
        mesh.write(self.folder / "own.vtu")
        for between in "a.vtu", "a.vtk", "a.xdmf", "a.tomomesh":
            self.tomomesh("thickness", "own.vtu", "--input-unit", "nm", "-o", between)
            self.assertIn("as they were", self.tomomesh("convert", between, "--unit", "um", "-o", "um.vtu"))
            fields = meshio.read(self.folder / "um.vtu").point_data
            np.testing.assert_equal(fields["geodesic_distance"], 7)
            self.assertAlmostEqual(np.nanmin(fields["thickness"]), 0.1)

    def test_a_project_of_release_1_1_0_knows_its_measured_fields(self):
        """It holds a cube of 2 nm with the user's `geodesic_distance` of 7, and our thickness and curvature."""
        for unit in "nm", "um":
            self.tomomesh("convert", SOURCE / "tests/cli/measured_1_1_0.tomomesh", "--unit", unit, "-o", f"{unit}.vtu")
        before, after = (meshio.read(self.folder / f"{unit}.vtu").point_data for unit in ("nm", "um"))
        np.testing.assert_allclose(after["geodesic_distance"], 7)
        np.testing.assert_allclose(after["thickness"], before["thickness"] / 1000)
        np.testing.assert_allclose(after["gaussian_curvature"], 1e6 * before["gaussian_curvature"])

    def test_a_solution_of_dolfinx_is_read_at_each_time(self):
        self.boxes("cell")
        script = self.mesh("--for", "dolfinx", "-o", "m").split("Load it with:\n")[1] + """
from dolfinx import fem
u = fem.Function(fem.FunctionSpace(mesh, ("Lagrange", 1)), name="u")
flow = fem.Function(fem.VectorFunctionSpace(mesh, ("Lagrange", 1)), name="flow")
flow.interpolate(lambda x: -x)
with io.XDMFFile(MPI.COMM_WORLD, "solved.xdmf", "w") as file:
    file.write_mesh(mesh)
    file.write_meshtags(facet_tags)
    file.write_function(flow)
    for time in 1, 2:
        u.interpolate(lambda x: time * x[0] + x[1])
        file.write_function(u, time)
"""
        self.call(sys.executable, "-c", script)
        self.tomomesh("convert", "solved.xdmf", "-o", "solved.vtu")
        mesh = meshio.read(self.folder / "solved.vtu")
        self.assertEqual(set(mesh.point_data), {"u", "u_at_1", "flow_0", "flow_1", "flow_2"})
        np.testing.assert_allclose(mesh.point_data["u_at_1"].ravel(), mesh.points @ [1, 1, 0], atol=1e-9)
        np.testing.assert_allclose(mesh.point_data["u"].ravel(), mesh.points @ [2, 1, 0], atol=1e-9)
        np.testing.assert_allclose(mesh.point_data["flow_2"].ravel(), -mesh.points[:, 2], atol=1e-9)

    def test_a_solution_of_smart_is_read_at_each_time_until_its_mesh_moves(self):
        self.call(sys.executable, "-c", """
import dolfin
dolfin.parameters["reorder_dofs_serial"] = False
mesh = dolfin.UnitCubeMesh(2, 2, 2)
u = dolfin.Function(dolfin.FunctionSpace(mesh, "P", 1), name="Ca")
with dolfin.XDMFFile("solved.xdmf") as file:
    for time in 0.5, 1, 2, 3:
        if time == 3:
            mesh.coordinates()[:] *= 2
        u.vector()[:] = mesh.coordinates() @ [time, 1, 0]
        file.write(u, time)
""")
        summary = self.tomomesh("info", "solved.xdmf")
        self.assertIn("Fields: Ca; and 2 more at earlier times", summary)
        self.assertIn("left out the time steps that have another mesh", summary)
        self.tomomesh("convert", "solved.xdmf", "-o", "solved.vtu")
        mesh = meshio.read(self.folder / "solved.vtu")
        for name, time in ("Ca_at_0.5", 0.5), ("Ca_at_1", 1), ("Ca", 2):
            np.testing.assert_allclose(mesh.point_data[name].ravel(), mesh.points @ [time, 1, 0], atol=1e-9)

    def test_mcell_gets_micrometres_each_wall_once_and_no_keyword(self):
        self.boxes("CLAMP", "loc", "Scene")
        self.tomomesh("repair", "cell.obj", "--input-unit", "nm", "-o", "plain.mdl")
        self.assertIn("--unit", self.tomomesh("repair", "cell.obj", "--unit", "nm", "-o", "nm.mdl", code=2))
        text = self.tomomesh("repair", "cell.obj", "--for", "mcell", "--input-unit", "nm", "-o", "m")
        objects = objects_in((self.folder / "m.mdl").read_text())
        self.assertEqual((self.folder / "plain.mdl").read_text(), (self.folder / "m.mdl").read_text())
        self.assertEqual(set(objects), {"CLAMP_", "loc_", "Scene"})
        self.assertEqual(set(re.findall(r"(\w+) OBJECT \1 {}", text)), set(objects))
        self.assertIn("INSTANTIATE Scene_ OBJECT", text)
        walls = np.concatenate(list(objects.values()))
        areas = np.linalg.norm(np.cross(walls[:, 1] - walls[:, 0], walls[:, 2] - walls[:, 0]), axis=1) / 2
        self.assertAlmostEqual(areas.sum(), 16 * 0.1**2)
        self.mesh("--for", "mcell", "--input-unit", "nm", "-o", "meshed")
        self.assertEqual(len(objects_in((self.folder / "meshed.mdl").read_text())), 3)

    def test_the_printed_lines_load_the_mesh_in_dolfinx_whatever_its_name(self):
        self.boxes("cell", "nucleus")
        text = self.mesh("--for", "dolfinx", "-o", 'a "b" \\n {c}')
        script = text.split("Load it with:\n")[1] + "print(sorted(set(cell_tags.values.tolist())))"
        self.assertEqual(self.call(sys.executable, "-c", script).splitlines()[-1], "[1, 2]")

    def test_the_report_of_second_order_has_the_volume_and_area_that_dolfinx_finds(self):
        self.tomomesh("sphere", "--subdivisions", 3, "-o", "ball.vtp")
        text = self.tomomesh("mesh", "ball.vtp", "--edge-length", 0.4, "--order", 2, "--for", "dolfinx", "-o", "m",
                             "--report", "m.json", "--measures", "m.csv")
        script = text.split("Load it with:\n")[1] + """
import ufl
from dolfinx import fem
print(*(fem.assemble_scalar(fem.form(1 * kind(mesh, degree=6))) for kind in (ufl.dx, ufl.ds)))"""
        volume, area = map(float, self.call(sys.executable, "-c", script).splitlines()[-1].split())
        report = json.loads((self.folder / "m.json").read_text())
        for row in report["regions"][0], report["measures"][0]:
            np.testing.assert_allclose([row["volume"], row["area"]], [volume, area], 1e-5)
        np.testing.assert_allclose([report["volume_changes"][0]["after"], report["markers"][0]["area"]], [volume, area], 1e-5)

    def test_smart_and_comsol_get_their_formats_and_units(self):
        self.boxes("cell")
        for solver, name, unit, side in ("smart", "m.h5", "um", 0.1), ("comsol", "m.mphtxt", "m", 1e-7):
            self.assertIn(f'"{name}"', self.mesh("--for", solver, "--input-unit", "nm", "-o", "m"))
            facts = self.info(name)
            self.assertEqual(facts["unit"], unit)
            np.testing.assert_allclose(facts["bounds"]["max"], [side] * 3)

    def test_what_a_solver_cannot_take_is_refused(self):
        self.boxes("cell")
        for options, code, hint in ((["steps", "-o", "m.vtu"], 2, ".msh or .inp"),
                                    (["steps", "-o", "m", "--order", 2], 2, "--order"),
                                    (["steps", "-o", "m", "--msh-version", "4.1"], 2, "2.2"),
                                    (["mcell", "-o", "m", "--unit", "nm"], 2, "--unit"),
                                    (["smart", "-o", "m", "--unit", "furlong"], 2, "furlong"),
                                    (["steps", "-o", "m"], 3, "--input-unit"),
                                    (["mcell", "-o", "m"], 3, "--input-unit")):
            with self.subTest(options):
                self.assertIn(hint, self.mesh("--for", *options, code=code))
        self.assertEqual([path.name for path in self.folder.iterdir()], ["cell.obj"])

    def test_the_unit_is_converted_and_kept_by_each_format_that_has_room(self):
        self.boxes("cell")
        self.assertIn("Unit: not stated", self.tomomesh("info", "cell.obj"))
        self.assertIn("Unit: nm", self.tomomesh("info", "cell.obj", "--input-unit", "nanometres"))
        self.mesh("--input-unit", "nm", "-o", "nm.vtu")
        for extension in ("vtu", "vtk", "vtp", "ply", "obj", "msh", "inp", "mphtxt", "xdmf", "xml", "mesh",
                          "ele", "mdl"):
            with self.subTest(extension):
                self.tomomesh("convert", "nm.vtu", "--unit", "µm", "-o", "um." + extension)
                facts = self.info("um." + extension)
                self.assertEqual(facts["unit"], "um")
                self.assertAlmostEqual(facts["regions"][0]["volume"], 0.1**3, 12)
        for name in "um.msh", "um.inp", "um.obj":
            self.assertAlmostEqual(meshio.read(self.folder / name).points.max(), 0.1)

    def test_the_input_unit_is_that_of_a_given_voxel_size_and_follows_a_scale(self):
        header = b"NRRD0004\ntype: uint8\ndimension: 3\nsizes: 6 6 6\nencoding: raw\n\n"
        (self.folder / "i.nrrd").write_bytes(header + np.pad(np.ones((4, 4, 4), np.uint8), 1).tobytes())
        self.tomomesh("mesh", "i.nrrd", "--voxel-size", 20, "--input-unit", "angstrom", "--scale", 0.1,
                      "--unit", "um", "-o", "m.vtu")
        self.assertAlmostEqual(self.region_volumes("m.vtu").sum() / 0.008**3, 1, 1)

    def test_a_report_replays_the_solver_and_a_batch_heeds_it(self):
        self.boxes("cell")
        self.mesh("--for", "steps", "--input-unit", "nm", "-o", "m", "--report", "m.json")
        self.tomomesh("run", "m.json", "-o", "again")
        self.assertEqual((self.folder / "again.msh").read_bytes(), (self.folder / "m.msh").read_bytes())
        batch = ["batch", "cell.obj", "-o", "out", "--edge-length", 50, "--for", "steps", "--input-unit"]
        self.assertIn("1 done", self.tomomesh(*batch, "nm"))
        self.assertEqual((self.folder / "out/cell.msh").read_bytes(), (self.folder / "m.msh").read_bytes())
        self.assertIn("1 up to date", self.tomomesh(*batch, "nm"))
        self.assertIn("1 done", self.tomomesh(*batch, "um"))

    def small_inp(self):
        """A cube whose coordinates need all their digits, and an exponent."""
        self.boxes("cell", side=1e-5 / 3, origin=-1e-5 / 7)
        self.tomomesh("mesh", "cell.obj", "--edge-length", 2e-6, "-o", "m.inp")
        return (self.folder / "m.inp").read_text()

    def test_twenty_characters_of_each_number_in_an_inp_are_enough(self):
        rows = self.small_inp().split("*NODE\n")[1].split("*")[0].splitlines()
        points = np.array([[float(word.strip()[:20]) for word in row.split(",")[1:]] for row in rows])
        np.testing.assert_allclose([points.min(), points.max()], [-1e-5 / 7, 1e-5 / 3 - 1e-5 / 7], 1e-12)

    @unittest.skipUnless(shutil.which("ccx"), "CalculiX is not installed")
    def test_calculix_finds_the_volume(self):
        solids = re.sub(r"\*ELEMENT, TYPE=STRI3[^*]*", "", self.small_inp())
        (self.folder / "job.inp").write_text(
            solids.replace("*NODE\n", "*NODE, NSET=points\n") +
            "*MATERIAL, NAME=m\n*ELASTIC\n1, 0.3\n*SOLID SECTION, ELSET=cell, MATERIAL=m\n*BOUNDARY\n"
            "points, 1, 2\n1, 3, 3\n*STEP\n*STATIC\n*EL PRINT, ELSET=cell, TOTALS=ONLY\nEVOL\n*END STEP\n")
        self.call("ccx", "job")
        volume = float((self.folder / "job.dat").read_text().split()[-1])
        self.assertAlmostEqual(volume / (1e-5 / 3) ** 3, 1, 5)

    def test_a_surface_that_single_precision_spoils_gets_a_note(self):
        self.tomomesh("sphere", "--subdivisions", 3, "-o", "ball.vtp")
        self.tomomesh("transform", "ball.vtp", "--translate", "1e7,1e7,1e7", "-o", "far.vtp")
        for name in "m.stl", "m.ply":
            self.assertIn("single precision", self.tomomesh("repair", "far.vtp", "-o", name))
            self.assertNotIn("single precision", self.tomomesh("repair", "ball.vtp", "-o", name))

    def test_values_that_a_file_does_not_get_are_named(self):
        self.tomomesh("sphere", "--subdivisions", 2, "-o", "ball.vtp")
        self.tomomesh("curvature", "ball.vtp", "-o", "k.vtp")
        self.assertIn("only the walls have", self.tomomesh("tetrahedralize", "k.vtp", "-o", "m.vtu"))
        self.tomomesh("curvature", "m.vtu", "-o", "k.vtu")
        self.assertIn("belong to the tetrahedra", self.tomomesh("convert", "k.vtu", "-o", "m.ply"))


if __name__ == "__main__":
    unittest.main()
