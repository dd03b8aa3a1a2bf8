"""The command line as a user meets it."""
import json
import os
import signal
import subprocess
import unittest

import meshio
import numpy as np
from program import BUILD, EXE, SOURCE, TETRAHEDRON, ProgramTest


class CommandLine(ProgramTest):
    def test_meshes_the_sample_and_its_report_replays(self):
        self.tomomesh("sample", "-o", "cell.obj")
        text = self.tomomesh("mesh", "cell.obj", "-o", "cell.vtu", "--report", "cell.json")
        self.assertIn("cell_nucleus", text)
        report = json.loads((self.folder / "cell.json").read_text())
        self.assertEqual([region["name"] for region in report["regions"]],
                         ["cell", "nucleus", "mitochondrion", "vesicle"])
        np.testing.assert_allclose([region["volume"] for region in report["regions"]],
                                   self.region_volumes("cell.vtu")[1:])
        self.assertEqual(self.tomomesh("run", "cell.json", "cell.obj", "-o", "again.vtu", "-q"), "")
        self.assertEqual((self.folder / "again.vtu").read_bytes(),
                         (self.folder / "cell.vtu").read_bytes())

    def test_several_files_make_one_scene_with_holes_and_a_scale(self):
        self.tomomesh("cube", "--side", 4, "-o", "outer.ply")
        self.tomomesh("cube", "--side", 2, "-o", "inner.stl")
        self.tomomesh("mesh", "outer.ply", "inner.stl", "--hole", 2, "--scale", 0.5, "-o", "m.vtu")
        np.testing.assert_allclose(self.region_volumes("m.vtu"), [0, 7])

    def test_a_box_may_start_with_a_negative_number(self):
        self.tomomesh("sphere", "-o", "ball.off")
        self.tomomesh("mesh", "ball.off", "--box", "-2,-2,-2,2,2,0.3", "-o", "m.vtu")
        self.assertAlmostEqual(self.region_volumes("m.vtu").sum(), 36.8)

    def test_second_order_elements_follow_a_sphere(self):
        self.tomomesh("sphere", "--subdivisions", 4, "-o", "ball.off")
        self.tomomesh("mesh", "ball.off", "--order", 2, "-o", "m.vtu")
        mesh = meshio.read(self.folder / "m.vtu")
        self.assertIn("tetra10", mesh.cells_dict)
        radii = np.linalg.norm(mesh.points[mesh.cells_dict["triangle6"]], axis=2)
        self.assertLess(np.abs(radii - 1).max(), 0.003)

    def test_the_gamer_recipe_coarsens_the_sample(self):
        self.tomomesh("sample", "-o", "cell.obj")
        self.tomomesh("run", SOURCE / "resources/recipes/gamer_tutorial.json", "cell.obj", "-o", "g.obj")
        before, after = (json.loads(self.tomomesh("info", name, "--json")) for name in ("cell.obj", "g.obj"))
        self.assertLess(after["surface"]["triangles"], before["surface"]["triangles"] / 2)
        self.assertEqual(after["defects"], [])

    def test_info_gives_defects_with_their_positions(self):
        (self.folder / "open.obj").write_text(TETRAHEDRON.replace("f 1 3 2\n", ""))
        (defect,) = json.loads(self.tomomesh("info", "open.obj", "--json"))["defects"]
        self.assertEqual((defect["kind"], defect["count"], defect["position"][2]), ("hole", 3, 0))

    def test_bad_input_names_the_file_and_leaves_older_output_whole(self):
        (self.folder / "m.vtu").write_text("older")
        cases = {"missing.obj": (None, ""), "empty.obj": ("", ""), "cut.off": ("OFF\n4 4 0\n0 0 0\n", ""),
                 "range.obj": (TETRAHEDRON + "f 1 2 9\n", "line 9"),
                 "nan.obj": (TETRAHEDRON.replace("v 1", "v nan"), "line 2"),
                 "flat.obj": ("v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n", "--thickness")}
        for name, (content, hint) in cases.items():
            with self.subTest(name):
                if content is not None:
                    (self.folder / name).write_text(content)
                message = self.tomomesh("mesh", name, "-o", "m.vtu", code=3)
                self.assertIn(name, message)
                self.assertIn(hint, message)
                self.assertEqual((self.folder / "m.vtu").read_text(), "older")

    def test_wrong_usage_is_exit_2(self):
        (self.folder / "t.obj").write_text(TETRAHEDRON)
        for arguments in ([], ["frobnicate"], ["mesh", "t.obj"], ["mesh", "t.obj", "-o", "m.xyz"],
                          ["mesh", "t.obj", "-o", "m.vtu", "--edge-length", "-1"],
                          ["mesh", "t.obj", "-o", "m.vtu", "--max-volume", "big"]):
            with self.subTest(arguments):
                self.assertTrue(self.tomomesh(*arguments, code=2).startswith("tomomesh: "))

    def test_an_interrupt_and_a_time_limit_stop_the_work(self):
        (self.folder / "t.obj").write_text(TETRAHEDRON)
        slow = ["mesh", "t.obj", "-o", "m.vtu", "--edge-length", "0.008"]
        self.assertIn("time limit", self.tomomesh(*slow, "--time-limit", 0.2, code=3))
        with subprocess.Popen([EXE, *slow], cwd=self.folder, stderr=subprocess.PIPE) as process:
            process.stderr.readline()  # progress shows that the work has begun
            process.send_signal(signal.SIGINT)
            self.assertEqual(process.wait(), 130)
        self.assertEqual([path.name for path in self.folder.iterdir()], ["t.obj"])

    def test_work_that_cannot_stop_by_itself_is_ended_and_leaves_nothing(self):
        (self.folder / "t.obj").write_text(TETRAHEDRON)
        stalled = {**os.environ, "LD_PRELOAD": str(BUILD / "tests/cli/libstalled_disk.so")}
        for command, output in ("mesh", "m.vtu"), ("batch", "out"):
            self.assertIn("time limit", self.call(EXE, command, "t.obj", "-o", output, "--time-limit", 2, code=3, env=stalled))
        with subprocess.Popen([EXE, "mesh", "t.obj", "-o", "m.vtu", "--quiet"], cwd=self.folder, env=stalled,
                              stderr=subprocess.PIPE, text=True) as process:
            self.assertEqual(process.stderr.readline(), "stalled\n")
            process.terminate()
            self.assertEqual(process.wait(), 130)
        self.assertEqual(sorted(path.name for path in self.folder.rglob("*")), ["out", "results.csv", "t.obj"])

    def test_names_cannot_act_on_the_terminal(self):
        (self.folder / "t.obj").write_text("o \x1b[2Jcell\n" + TETRAHEDRON)
        self.assertNotIn("\x1b", self.tomomesh("info", "t.obj"))

    def test_links_neither_qt_nor_opengl(self):
        libraries = subprocess.run(["ldd", EXE], capture_output=True, text=True, check=True).stdout
        self.assertNotRegex(libraries, "libQt|libGL|libOpenGL|libvtk")


if __name__ == "__main__":
    unittest.main()
