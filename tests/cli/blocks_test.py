"""Meshing in blocks, on a made-up foam and with so little memory that it takes several."""
import json
import signal
import subprocess
import time
import unittest

import h5py
import numpy as np
from program import EXE, ProgramTest
from scipy.spatial import cKDTree

SPACING = np.array([4.0, 4.0, 6.0])
LITTLE = ["--memory", "0.112", "--voxel-size", "4,4,6"]
OUTWARD = [[1, 2, 3], [0, 3, 2], [0, 1, 3], [0, 2, 1]]


def foam(shape=(40, 44, 100), cells=24):
    """By z, y and x. Every fourth cell is background."""
    random = np.random.default_rng(5)
    centres = np.indices(shape).reshape(3, -1).T[:, ::-1] * SPACING
    nearest = cKDTree(random.random((cells, 3)) * centres.max(axis=0)).query(centres)[1] + 1
    return np.where(nearest % 4 == 0, 0, nearest).reshape(shape).astype(np.uint64)


class Blocks(ProgramTest):
    def setUp(self):
        super().setUp()
        self.labels = foam()
        np.save(self.folder / "foam.npy", self.labels)

    def mesh(self, output, *flags, code=0):
        return self.tomomesh("mesh", "foam.npy", "-o", output, *LITTLE, *flags, code=code)

    def arrays(self, name):
        with h5py.File(self.folder / name) as file:
            return {path: file[path][()] for path in ("mesh/coordinates", "mesh/topology", "mf3/values",
                                                      "facets/topology", "facets/values", "mf2/topology")}

    def volumes_of_valid(self, name):
        """Checks that the mesh conforms, that just its walls are marked, and that its angles are good."""
        points, tets, regions, facets, markers, all_faces = self.arrays(name).values()
        corners = points[tets]
        volumes = np.linalg.det(corners[:, 1:] - corners[:, :1]) / 6
        self.assertGreater(volumes.min(), 0)
        self.assertEqual(len(np.unique(points, axis=0)), len(points))
        faces, face_of, uses = np.unique(np.sort(tets[:, OUTWARD].reshape(-1, 3)), axis=0, return_inverse=True,
                                         return_counts=True)
        self.assertEqual(uses.max(), 2)
        sides = np.repeat(regions.ravel(), 4)
        sums = np.bincount(face_of.ravel(), sides)
        is_wall = np.bincount(face_of.ravel(), 2 * sides != sums[face_of.ravel()]) > 0
        np.testing.assert_array_equal(np.unique(np.sort(facets), axis=0), faces[is_wall])
        self.assertEqual(len(facets), is_wall.sum())
        self.assertGreater(markers.min(), 0)
        np.testing.assert_array_equal(np.unique(np.sort(all_faces), axis=0), faces)
        self.assertEqual(len(all_faces), len(faces))
        triangles = corners[:, OUTWARD]
        normals = np.cross(triangles[:, :, 1] - triangles[:, :, 0], triangles[:, :, 2] - triangles[:, :, 0])
        normals /= np.linalg.norm(normals, axis=2, keepdims=True)
        self.assertLess(-np.einsum("tik,tjk->tij", normals, normals).min(), np.cos(np.radians(20)))
        return np.bincount(regions.ravel(), volumes)

    def test_the_mesh_conforms_and_has_the_voxels_volumes(self):
        self.mesh("foam.xdmf", "--report", "foam.json")
        report = json.loads((self.folder / "foam.json").read_text())
        self.assertGreater(next(row["count"] for row in report["findings"] if row["kind"] == "meshed_in_blocks"), 1)
        volumes = self.volumes_of_valid("foam.h5")
        expected = np.bincount(self.labels.astype(int).ravel()) * SPACING.prod()
        np.testing.assert_allclose(volumes[1:], expected[1:], rtol=0.01)
        for row in report["regions"]:
            self.assertAlmostEqual(row["volume"] / volumes[row["number"]], 1)
        points = self.arrays("foam.h5")["mesh/coordinates"]
        np.testing.assert_allclose(points.min(axis=0), -SPACING / 2)
        np.testing.assert_allclose(points.max(axis=0), (np.array(self.labels.shape[::-1]) - 0.5) * SPACING)
        self.assertFalse((self.folder / "foam.xdmf.blocks").exists())

    def test_label_tools_and_a_box_work_by_blocks_on_labels_of_64_bits(self):
        np.save(self.folder / "foam.npy", np.where(self.labels > 0, self.labels + np.uint64(2**40), np.uint64(0)))
        flags = ["--largest", "5", "--grow", "7", "--box", "image", "--input-unit", "nm", "--unit", "um"]
        self.mesh("blocks.xdmf", *flags, "--report", "blocks.json")
        self.tomomesh("mesh", "foam.npy", "-o", "whole.vtu", "--voxel-size", "4,4,6", *flags, "--report", "whole.json")
        self.assertAlmostEqual(self.volumes_of_valid("blocks.h5").sum() * 1e9 / SPACING.prod(), self.labels.size, 5)
        blocks, whole = (json.loads((self.folder / name).read_text()) for name in ("blocks.json", "whole.json"))
        cells = [{row["name"]: row["volume"] for row in report["regions"] if row["name"].isdigit()}
                 for report in (blocks, whole)]
        self.assertEqual(len(cells[0]), 5)
        for name, volume in cells[1].items():
            self.assertAlmostEqual(cells[0][name] / volume, 1, delta=0.005)

    def test_the_mesh_is_the_same_after_a_kill_and_from_separate_jobs(self):
        self.mesh("whole.xdmf", "--threads", "1")
        with subprocess.Popen([EXE, "mesh", "foam.npy", "-o", "killed.xdmf", "-q", *LITTLE], cwd=self.folder) as run:
            while run.poll() is None and not (self.folder / "killed.xdmf.blocks/window_0.8").exists():
                time.sleep(0.005)
            run.kill()
        self.assertEqual(run.returncode, -signal.SIGKILL)
        self.assertNotIn("Reading in parts", self.mesh("killed.xdmf", "--verbose"))

        self.assertIn("--block plan", self.mesh("jobs.xdmf", "--block", "1:1/2", code=3))
        self.mesh("jobs.xdmf", "--block", "plan")
        self.assertIn("not finished", self.mesh("jobs.xdmf", "--block", "2:1/2", code=3))
        for number in range(1, 25):
            for share in (2, 1):
                self.mesh("jobs.xdmf", "--block", f"{number}:{share}/2")
        self.mesh("jobs.xdmf")
        for name in ("killed.h5", "jobs.h5"):
            self.assertEqual((self.folder / name).read_bytes(), (self.folder / "whole.h5").read_bytes())

    def test_blocks_of_a_changed_input_are_not_used(self):
        self.mesh("foam.xdmf", "--block", "plan")
        np.save(self.folder / "foam.npy", np.where(self.labels == 1, self.labels, np.uint64(0)))
        self.mesh("foam.xdmf")
        self.assertEqual(set(self.arrays("foam.h5")["mf3/values"].ravel()), {1})

    def test_what_cannot_go_in_blocks_is_refused_with_the_reason(self):
        self.assertIn("only into an .xdmf file", self.mesh("foam.vtu", code=3))
        self.assertIn("not with --order", self.mesh("foam.xdmf", "--order", "2", code=3))
        self.assertIn("1:2/8", self.mesh("foam.xdmf", "--block", "3:0/2", code=2))
        (self.folder / "foam.xdmf.blocks").mkdir()
        (self.folder / "foam.xdmf.blocks/mine.txt").write_text("kept")
        self.assertIn("in the way", self.mesh("foam.xdmf", code=3))
        self.assertEqual((self.folder / "foam.xdmf.blocks/mine.txt").read_text(), "kept")


if __name__ == "__main__":
    unittest.main()
