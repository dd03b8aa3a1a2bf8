"""A report says what went in and what came out, and repeats its run."""
import hashlib
import json
import re
import unittest

from program import SOURCE, TETRAHEDRON, ProgramTest


class Provenance(ProgramTest):
    def setUp(self):
        super().setUp()
        (self.folder / "t.obj").write_text(TETRAHEDRON)

    def report(self, *arguments):
        self.tomomesh(*arguments, "--report", "r.json")
        return json.loads((self.folder / "r.json").read_text())

    def listed(self, *names):
        return [{"path": name, "sha256": hashlib.sha256((self.folder / name).read_bytes()).hexdigest()}
                for name in names]

    def test_holds_the_version_and_the_checksum_of_every_file(self):
        first = self.report("mesh", "t.obj", "-o", "a.xdmf")
        self.assertEqual(f"tomomesh {first['version']}\n", self.tomomesh("--version"))
        self.assertEqual(first["inputs"], self.listed("t.obj"))
        self.assertCountEqual(first["outputs"], self.listed("a.xdmf", "a.h5", "a.xdmf.names.json"))
        second = self.report("convert", "a.xdmf", "-o", "b.vtu")
        self.assertCountEqual(second["companions"], self.listed("a.h5", "a.xdmf.names.json"))

    def test_holds_the_time_of_each_stage(self):
        report = self.report("mesh", "t.obj", "-o", "a.vtu")
        stages = [row["stage"] for row in report["stages"]]
        self.assertEqual([stages[0], stages[-1]], ["Reading t.obj", "Writing a.vtu"])
        self.assertIn("Remeshing", stages)
        self.assertTrue(0 < sum(row["seconds"] for row in report["stages"]) <= report["seconds"])
        printed = self.tomomesh("mesh", "t.obj", "-o", "a.vtu", "--verbose", "--quiet")
        self.assertEqual(re.findall(r"(?m)^ +[\d.]+ s  (.*)$", printed), stages)

    def test_a_project_carries_the_work_from_one_command_to_the_next(self):
        self.tomomesh("sample", "--membranes", "-o", "cell.mrc")
        self.tomomesh("extract", "cell.mrc", "--crop", "20,20,20,60,60,40", "-o", "a.tomomesh")
        self.tomomesh("decimate", "a.tomomesh", "-o", "b.tomomesh")
        self.tomomesh("decimate", "a.tomomesh", "-o", "again.tomomesh")
        self.assertEqual(*(row["sha256"] for row in self.listed("b.tomomesh", "again.tomomesh")))
        report = self.report("convert", "b.tomomesh", "-o", "steps.vtp")
        self.assertEqual(report["steps"], [])
        self.tomomesh("decimate", "cell.mrc", "--crop", "20,20,20,60,60,40", "-o", "direct.vtp")
        self.assertEqual(*(row["sha256"] for row in self.listed("steps.vtp", "direct.vtp")))
        self.assertIn("opens alone", self.tomomesh("info", "a.tomomesh", "t.obj", code=3))

    def test_holds_every_parameter(self):
        (step,) = self.report("mesh", "t.obj", "-o", "a.vtu", "--edge-length", 0.3)["steps"]
        flags = set(re.findall(r"(?m)^  --([a-z-]+)", self.tomomesh("mesh", "--help")))
        beside_the_steps = {"measures", "report", "msh-version", "for", "input-unit", "unit", "threads", "time-limit",
                            "verbose", "block", "memory"}
        self.assertEqual(set(step["parameters"]), flags - beside_the_steps)
        self.assertEqual([step["parameters"][name] for name in ("edge-length", "order", "box")], [0.3, 1, None])

    def test_fills_in_the_defaults_of_a_recipe(self):
        (self.folder / "s.json").write_text('{"format_version": 1, "steps": [{"operation": "smooth"}]}')
        (step,) = self.report("run", "s.json", "t.obj", "-o", "s.obj")["steps"]
        self.assertEqual(step["parameters"]["max-iter"], 6)

    def test_holds_the_passes_under_the_name_of_their_flag(self):
        (step,) = self.report("normal-smooth", "t.obj", "--max-iter", 3, "-o", "s.obj")["steps"]
        self.assertEqual(step["parameters"]["max-iter"], 3)
        self.tomomesh("normal-smooth", "t.obj", "--numiter", 3, "-o", "s.obj", code=2)

    def test_a_project_that_holds_numiter_keeps_its_passes(self):
        self.tomomesh("convert", SOURCE / "tests/cli/numiter.tomomesh", "-o", "a.tomomesh")
        passes = re.findall(rb'"(numiter|max-iter)":(\d+)', (self.folder / "a.tomomesh").read_bytes())
        self.assertEqual(passes, [(b"max-iter", count) for count in (b"2", b"3", b"4")])

    def test_replays_by_itself_and_notices_a_changed_input(self):
        self.report("mesh", "t.obj", "-o", "a.msh", "--edge-length", 0.3, "--msh-version", 2.2)
        self.assertNotIn("has changed", self.tomomesh("run", "r.json", "-o", "b.msh"))
        self.assertEqual((self.folder / "b.msh").read_bytes(), (self.folder / "a.msh").read_bytes())
        (self.folder / "t.obj").write_text(TETRAHEDRON.replace("v 1", "v 2"))
        self.assertIn("t.obj has changed", self.tomomesh("run", "r.json", "-o", "b.msh"))

    def test_is_never_written_over_the_input_or_the_mesh(self):
        for report, code in (("./t.obj", 2), ("a.vtu", 2), ("absent/r.json", 3)):
            self.tomomesh("mesh", "t.obj", "-o", "a.vtu", "--report", report, code=code)
        self.assertEqual([path.read_text() for path in self.folder.iterdir()], [TETRAHEDRON])


if __name__ == "__main__":
    unittest.main()
