"""The workflow on a real Slurm, with a job that is killed and retried. It is no part of scripts/test:

    scripts/slurm /usr/bin/python3 tests/slurm/slurm_test.py

It tries the Snakemake that is on the path, with the flags that the manual gives for its version.
"""
import csv
import os
import re
import shlex
import subprocess
import sys
import time
import unittest
from pathlib import Path

import h5py
import numpy as np

ROOT = Path(__file__).resolve().parents[2]
sys.path.append(str(ROOT / "tests/support"))
os.environ.setdefault("TOMOMESH_SOURCE", str(ROOT))
os.environ.setdefault("TOMOMESH_BUILD", str(ROOT / "build"))

from program import EXE, ProgramTest  # noqa: E402


class Slurm(ProgramTest):
    def flags(self):
        is_old = self.call("snakemake", "--version").startswith("7.")
        row = "7" if is_old else "8 and later"
        return shlex.split(re.search(rf"(?m)^\| {row} \| `(.*?)`", (ROOT / "docs/batch.md").read_text())[1])

    def meshing_job(self, snakemake):
        """Waits until tomomesh runs, and returns the number of its job."""
        while snakemake.poll() is None:
            for process in Path("/proc").glob("[0-9]*"):
                try:
                    if (process / "comm").read_text() == "tomomesh\n":
                        return re.search(r"SLURM_JOB_ID=(\d+)", (process / "environ").read_text())[1]
                except (OSError, TypeError):
                    pass  # it has just ended
            time.sleep(0.02)
        self.fail("no job ran")

    def test_blocks_as_jobs_give_the_mesh_of_one_run(self):
        z, y, x = np.indices((40, 44, 100))
        np.save(self.folder / "cells.npy", (1 + (x + y) // 30 + 6 * (2 * z + y > 60)).astype(np.uint8))
        self.tomomesh("mesh", "cells.npy", "-o", "alone.xdmf", "--memory", "0.112")
        self.call("snakemake", "--snakefile", ROOT / "resources/Snakefile", *self.flags(), "--config",
                  "inputs=cells.npy", "blocks=2", "format=xdmf", "memory=0.112", f"tomomesh={EXE}",
                  env={**os.environ, "XDG_CACHE_HOME": str(self.folder)})
        with h5py.File(self.folder / "alone.h5") as alone, h5py.File(self.folder / "meshes/cells.h5") as jobs:
            for path in ("mesh/coordinates", "mesh/topology", "mf3/values"):
                np.testing.assert_array_equal(jobs[path], alone[path])

    def test_a_killed_job_is_retried(self):
        sides = {"small": 2, "large": 3}
        for name, side in sides.items():
            self.tomomesh("cube", "--side", side, "-o", f"{name}.off")
        command = ["snakemake", "--snakefile", ROOT / "resources/Snakefile", *self.flags(), "--keep-going",
                   "--rerun-incomplete", "--config", "inputs=*.off", "options=--edge-length 0.07", f"tomomesh={EXE}"]
        with subprocess.Popen(command, cwd=self.folder, env={**os.environ, "XDG_CACHE_HOME": str(self.folder)}) as run:
            killed = self.meshing_job(run)
            self.call("scancel", "--full", "--signal=KILL", killed)
        self.assertEqual(run.returncode, 0)

        states = dict(line.split() for line in self.call("squeue", "-h", "--states=all", "--format=%i %T").splitlines())
        self.assertIn(states.pop(killed), ("CANCELLED", "FAILED"))
        self.assertEqual(list(states.values()), ["COMPLETED"] * len(sides))
        for name, side in sides.items():
            self.assertAlmostEqual(self.region_volumes(f"meshes/{name}.vtu").sum(), side**3)
        with open(self.folder / "meshes/results.csv", encoding="utf-8") as table:
            self.assertEqual([row["status"] for row in csv.DictReader(table)], ["done"] * len(sides))


if __name__ == "__main__":
    unittest.main()
