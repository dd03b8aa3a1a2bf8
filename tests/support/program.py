"""What the tests that run the programs have in common. meshio reads what the programs write."""
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

import meshio
import numpy as np

BUILD = Path(os.environ["TOMOMESH_BUILD"])
SOURCE = Path(os.environ["TOMOMESH_SOURCE"])
EXE = BUILD / "bin/tomomesh"
TETRAHEDRON = "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nf 2 3 4\nf 1 4 3\nf 1 2 4\nf 1 3 2\n"


class ProgramTest(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name).resolve()

    def call(self, *command, code=0, **options):
        """Standard output or, if it is meant to fail, standard error."""
        run = subprocess.run(list(map(str, command)), **{"cwd": self.folder, **options},
                             capture_output=True, text=True, errors="replace", check=False)
        self.assertEqual(run.returncode, code, f"{command}\n{run.stdout}{run.stderr}")
        return run.stderr if code else run.stdout

    def tomomesh(self, *arguments, code=0):
        return self.call(EXE, *arguments, code=code)

    def region_volumes(self, name):
        mesh = meshio.read(self.folder / name)
        corners = mesh.points[mesh.cells_dict["tetra"]]
        volumes = np.linalg.det(corners[:, 1:] - corners[:, :1]) / 6
        self.assertGreater(volumes.min(), 0)
        return np.bincount(mesh.cell_data_dict["region"]["tetra"].ravel(), volumes)
