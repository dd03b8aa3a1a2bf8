"""`tomomesh batch`, and the Snakemake workflow that does the same."""
import csv
import json
import os
import signal
import subprocess
import time
import unittest

import h5py
import numpy as np
from program import EXE, SOURCE, TETRAHEDRON, ProgramTest


def tetrahedron(width):
    """Its volume is a sixth of its width."""
    return TETRAHEDRON.replace("v 1", f"v {width}")


class Batch(ProgramTest):
    def put(self, name, text=TETRAHEDRON):
        (self.folder / name).parent.mkdir(parents=True, exist_ok=True)
        (self.folder / name).write_text(text)
        return name

    def rows(self, folder="out", **dialect):
        with open(self.folder / folder / "results.csv", newline="", encoding="utf-8") as table:
            return list(csv.reader(table, **dialect) if dialect else csv.DictReader(table))

    def meshes(self, folder="out"):
        root = self.folder / folder
        return {str(path.relative_to(root)): path for path in root.rglob("*.vtu")}

    def redone(self, *arguments, code=0):
        """The meshes that a batch writes. Each is a new file, with a new time."""
        before = {name: path.stat().st_mtime_ns for name, path in self.meshes().items()}
        self.tomomesh("batch", "-o", "out", *arguments, code=code)
        return {name for name, path in self.meshes().items() if path.stat().st_mtime_ns != before.get(name)}

    def snakemake(self, inputs, code=0, **settings):
        config = {"inputs": inputs, "output": "snake", "tomomesh": str(EXE), **settings}
        self.put("config.json", json.dumps(config))
        return self.call("snakemake", "--snakefile", SOURCE / "resources/Snakefile", "--cores", 2, "--keep-going",
                         "--configfile", "config.json", code=code, env={**os.environ, "XDG_CACHE_HOME": str(self.folder)})

    def assert_same_results(self):
        ours, theirs = ({name: path.read_bytes() for name, path in self.meshes(folder).items()}
                        for folder in ("out", "snake"))
        self.assertEqual(ours.keys(), theirs.keys())
        self.assertTrue(ours == theirs)
        ours, theirs = ([{**row, "seconds": "", "output": ""} for row in self.rows(folder)]
                        for folder in ("out", "snake"))
        self.assertEqual(ours, theirs)

    def test_twenty_inputs_survive_a_kill_and_snakemake_agrees(self):
        widths = {f"t{i:02}": 1 + i / 20 for i in range(20)}
        inputs = [self.put(f"in/{name}.obj", tetrahedron(width)) for name, width in widths.items()]
        self.put("in/t03.obj", TETRAHEDRON + "f 1 2 9\n")
        self.put("in/t15.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n")
        arguments = [*inputs, "--edge-length", "0.06", "--threads", "2"]
        with subprocess.Popen([EXE, "batch", "-o", "out", *arguments], cwd=self.folder,
                              stderr=subprocess.PIPE, text=True) as process:
            finished = [process.stderr.readline() for _ in range(8)]
            process.kill()
        time.sleep(0.2)  # a worker that outlived it would finish now
        self.assertIn(len(self.meshes()), range(7, 18))

        redone = self.redone(*arguments, code=3)
        self.assertFalse([name for name in redone if name.replace(".vtu", ".obj: done") in "".join(finished)])
        rows = self.rows()
        self.assertEqual([row["input"] for row in rows], inputs)
        errors = [row["error"] for row in rows if row["status"] != "done"]
        self.assertEqual(len(errors), 2)
        self.assertIn("in/t03.obj, line 9", errors[0])
        self.assertRegex(errors[1], "^in/t15.obj: .*--thickness")
        self.assertEqual(len(self.meshes()), 18)
        for row, width in zip(rows, widths.values()):
            if row["status"] == "done":
                self.assertAlmostEqual(self.region_volumes(row["output"]).sum(), width / 6)
                self.assertAlmostEqual(float(row["volume"]), width / 6)
                self.assertGreater(float(row["min_dihedral"]), 15)
        message = self.tomomesh("batch", "-o", "out", *arguments, code=3)
        for text in ("0 done, 18 up to date, 2 failed", *errors):
            self.assertIn(text, message)

        self.snakemake("in/*.obj", options="--edge-length 0.06", code=1)
        self.assert_same_results()

    def test_snakemake_takes_a_solver_and_a_path_into_a_file_and_sees_an_edited_chunk(self):
        def block(width):
            voxels = np.zeros((12, 12, 12), np.uint8)
            voxels[1:9, 1:9, 1:1 + width] = 1
            return voxels

        def volume(name):
            return json.loads(self.tomomesh("info", f"snake/{name}.xdmf", "--json"))["regions"][0]["volume"]

        self.put("a.zarr/.zarray", json.dumps({
            "zarr_format": 2, "shape": [12] * 3, "chunks": [12] * 3, "dtype": "|u1", "compressor": None,
            "fill_value": 0, "order": "C", "filters": None}))
        (self.folder / "a.zarr/0.0.0").write_bytes(block(10).tobytes())
        with h5py.File(self.folder / "b.h5", "w") as file:
            file["cells"], file["other"] = block(6), block(9)
        settings = {"inputs": ["a.zarr", "*.h5/cells"], "options": "--for dolfinx"}
        self.snakemake(**settings)
        np.testing.assert_allclose([volume("a"), volume("cells")], [640, 384], 0.02)
        written = (self.folder / "snake/cells.xdmf").stat().st_mtime_ns
        (self.folder / "a.zarr/0.0.0").write_bytes(block(5).tobytes())
        self.snakemake(**settings)
        np.testing.assert_allclose(volume("a"), 320, 0.02)
        self.assertEqual((self.folder / "snake/cells.xdmf").stat().st_mtime_ns, written)

    def test_redoes_only_what_changed(self):
        inputs = [self.put("a.obj"), self.put("b.obj"), self.put("c.obj", "")]
        self.assertEqual(self.redone(*inputs, code=3), {"a.vtu", "b.vtu"})
        self.put("a.obj")  # newer, but the same
        self.put("c.obj")
        self.assertEqual(self.redone(*inputs), {"c.vtu"})
        self.put("a.obj", tetrahedron(2))
        self.put("out/b.vtu", "damaged")
        self.assertEqual(self.redone(*inputs), {"a.vtu", "b.vtu"})
        self.put("out/a.report.json", "[]")
        self.assertEqual(self.redone(*inputs, "--threads", 1), {"a.vtu"})
        self.assertEqual(len(self.redone(*inputs, "--scale", 2)), 3)

    def test_notices_a_change_in_a_file_beside_the_input(self):
        self.tomomesh("mesh", self.put("t.obj"), "-o", "t.ele")
        self.assertEqual(self.redone("t.ele"), {"t.vtu"})
        self.assertEqual(self.redone("t.ele"), set())
        self.put("t.node", (self.folder / "t.node").read_text() + "# changed\n")
        self.assertEqual(self.redone("t.ele"), {"t.vtu"})

    def test_replays_a_recipe_and_gives_a_row_for_each_region(self):
        self.tomomesh("cube", "--side", 4, "-o", "outer.ply")
        self.tomomesh("cube", "--side", 2, "-o", "inner.stl")
        self.tomomesh("convert", "outer.ply", "inner.stl", "-o", "nested.obj")
        self.tomomesh("mesh", "outer.ply", "--scale", 0.5, "-o", "m.vtu", "--report", "half.json")
        self.tomomesh("batch", "nested.obj", "-o", "out", "--recipe", "half.json", "--format", "msh")
        self.assertEqual([(row["output"], row["region"], round(float(row["volume"]), 9), round(float(row["area"]), 9))
                          for row in self.rows()], [("out/nested.msh", "1", 7, 30), ("out/nested.msh", "2", 1, 6)])
        self.tomomesh("batch", "nested.obj", "-o", "out", "--recipe", "half.json", "--scale", 2, code=2)

    def test_names_stay_text_and_namesakes_stay_apart(self):
        names = ["=1+1", "@SUM(A1)", "-2", "+3", 'a;=b,"c"', "\uff1d4"]
        inputs = [self.put(f"{name}.obj", f"o {name}\n{TETRAHEDRON}") for name in names]
        inputs += [self.put(name) for name in ("$(touch x) [y] 'z'.obj", "p/cell.obj", "q/r/cell.obj", "q/r/cell.OBJ")]
        planned = json.loads(self.tomomesh("batch", "-o", "out", "--dry-run", "--", *inputs))
        self.assertFalse((self.folder / "out").exists())
        self.tomomesh("batch", "-o", "out", "--", *inputs, "./p/cell.obj")
        self.assertEqual({row["output"] for row in planned}, {f"out/{name}" for name in self.meshes()})
        self.assertLessEqual({"p/cell.vtu", "q/r/obj/cell.vtu", "q/r/OBJ/cell.vtu"}, self.meshes().keys())
        self.assertEqual(len(self.meshes()), len(inputs))
        self.assertEqual([row["name"].replace("'", "") for row in self.rows()[:len(names)]], names)
        for separator in ",;":
            cells = [cell.lstrip(' "') for row in self.rows(delimiter=separator) for cell in row]
            self.assertFalse([cell for cell in cells if cell.startswith(tuple("=+-@\uff1d"))])
        self.snakemake(inputs)
        self.assert_same_results()
        self.assertFalse((self.folder / "x").exists())
        self.assertEqual(self.redone(self.put("{y}.obj")), {"{y}.vtu"})
        self.assertIn("{y}.obj: Snakemake reads braces", self.snakemake(["{y}.obj"], code=1))

    def test_never_writes_over_an_input(self):
        self.tomomesh("mesh", self.put("t.obj"), "-o", "t.h5")
        before = (self.folder / "t.h5").read_bytes()
        for options in (["--format", "h5"], ["--format", "xdmf"], ["--table", "t.h5"]):
            self.assertIn("t.h5", self.tomomesh("batch", "t.h5", "-o", ".", *options, code=2))
        self.assertEqual((self.folder / "t.h5").read_bytes(), before)

    def test_a_job_past_the_memory_or_the_time_fails_alone(self):
        inputs = [self.put("huge.obj", TETRAHEDRON.replace(" 1\n", " 30\n", 1).replace("v 1", "v 30")), self.put("small.obj")]
        for limit, hint in ((["--memory", 0.06], "--memory"), (["--time-limit", 2], "time limit")):
            message = self.tomomesh("batch", *inputs, "-o", "out", "--edge-length", 0.06, *limit, code=3)
            self.assertIn(hint, message)
            self.assertEqual([row["status"] for row in self.rows()], ["failed", "done"])

    def test_an_interrupt_leaves_a_true_table(self):
        inputs = [self.put("empty.obj", ""), self.put("slow.obj")]
        with subprocess.Popen([EXE, "batch", *inputs, "-o", "out", "--edge-length", "0.008"],
                              cwd=self.folder, stderr=subprocess.PIPE) as process:
            process.stderr.readline()
            process.send_signal(signal.SIGINT)
            self.assertEqual(process.wait(), 130)
        self.assertEqual([row["status"] for row in self.rows()], ["failed", "waiting"])


if __name__ == "__main__":
    unittest.main()
