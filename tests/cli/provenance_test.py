"""A report says what went in and what came out, and repeats its run."""
import hashlib
import json
import re
import unittest

from program import TETRAHEDRON, ProgramTest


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

    def test_holds_every_parameter(self):
        (step,) = self.report("mesh", "t.obj", "-o", "a.vtu", "--edge-length", 0.3)["steps"]
        flags = set(re.findall(r"(?m)^  --([a-z-]+)", self.tomomesh("mesh", "--help")))
        beside_the_steps = {"report", "msh-version", "for", "input-unit", "unit", "threads", "time-limit"}
        self.assertEqual(set(step["parameters"]), flags - beside_the_steps)
        self.assertEqual([step["parameters"][name] for name in ("edge-length", "order", "box")], [0.3, 1, None])

    def test_fills_in_the_defaults_of_a_recipe(self):
        (self.folder / "s.json").write_text('{"format_version": 1, "steps": [{"operation": "smooth"}]}')
        (step,) = self.report("run", "s.json", "t.obj", "-o", "s.obj")["steps"]
        self.assertEqual(step["parameters"]["max-iter"], 6)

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
