"""Modelling with files: another scene, and lists of points."""
import json
import unittest

import numpy as np
from program import ProgramTest
from scipy.spatial.transform import Rotation

POINTS = [[-20.5, 10, 5], [30, -12.25, 0], [0, 0, 25]]

STAR = """
# version 30001
data_optics
loop_
_rlnOpticsGroup #1
_rlnImagePixelSize #2
1 20.0

data_particles
loop_
_rlnCoordinateX #1
_rlnCoordinateY #2
_rlnCoordinateZ #3
_rlnOriginXAngst #4
_rlnAngleRot #5
_rlnAngleTilt #6
_rlnAnglePsi #7
_rlnOpticsGroup #8
_rlnMicrographName #9
10 -5 2 30 25 60 110 1 first.mrc
-10 5 2 0 0 0 0 1 second.mrc
"""


class Modelling(ProgramTest):
    def setUp(self):
        super().setUp()
        self.tomomesh("cube", "--side", "100nm", "--subdivisions", 0, "-o", "room.tomomesh")

    def scatter(self, name, content, *options, code=0):
        (self.folder / name).write_bytes(content.encode())
        return self.tomomesh("scatter", "room.tomomesh", "--points", name, "-o", "out.obj", *options, code=code)

    def points_of(self, name):
        lines = (self.folder / name).read_text().splitlines()
        return np.array([line.split()[1:4] for line in lines if line.startswith("v ")], dtype=float)

    def copies(self, count):
        """The points of each copy, which follow the room's eight."""
        points = self.points_of("out.obj")
        return np.array(np.split(points[np.abs(points).max(axis=1) < 50], count))

    def test_a_table_gives_the_same_places_however_it_was_saved(self):
        rows = [[f"{value:g}" for value in point] for point in POINTS]
        tables = {
            "plain": "x,y,z\n" + "".join(",".join(row) + "\n" for row in rows),
            "bare": "".join("  ".join(row) + "\n" for row in rows),
            "german": "\ufeffVesikel\r\n\r\nName;X;Y;Z\r\n" + "".join('"a;b";' + ";".join(row).replace(".", ",") + "\r\n" for row in rows),
            "napari": "index,axis-0,axis-1,axis-2\n" + "".join("0," + ",".join(row[::-1]) + "\n" for row in rows),
            "microns": "Position X [µm]\tPosition Y [µm]\tPosition Z [µm]\n" + "".join("\t".join(f"{value / 1000}" for value in point) + "\n" for point in POINTS)}
        for name, table in tables.items():
            with self.subTest(name):
                self.scatter("points.csv", table, "--radius", 3)
                np.testing.assert_allclose(self.copies(3).mean(axis=1), POINTS, atol=1e-6)

    def test_a_bad_table_is_refused_with_its_place(self):
        for table, words in (("x,y,z\n1,2,3\n1,two,3\n", "line 3"), ("a,b,c\n1,2,3\n", "headed"), ("x,y,z\n", "no points"),
                             ("x,y,z\n0,0,0\n1,0,0\n", "--overlap skip")):
            self.assertIn(words, self.scatter("points.csv", table, "--radius", 3, code=3))
        self.assertIn("left out point 2", self.scatter("points.csv", "0,0,0\n1,0,0\n", "--radius", 3, "--overlap", "skip"))

    def test_particles_are_shifted_scaled_and_turned(self):
        tube = ("--shape", "tube", "--radius", 2, "--length", 20)
        self.assertIn("first.mrc, second.mrc", self.scatter("run.star", STAR, *tube, code=3))
        self.scatter("run.star", STAR, *tube, "--tomogram", "first.mrc")
        (points,) = self.copies(1)
        np.testing.assert_allclose(points.mean(axis=0), [17, -10, 4], atol=1e-6)
        axis = np.linalg.svd(points - points.mean(axis=0), full_matrices=False)[2][0]
        expected = Rotation.from_euler("ZYZ", [25, 60, 110], degrees=True).inv().apply([0, 0, 1])
        self.assertAlmostEqual(abs(axis @ expected), 1)

    def test_another_file_is_added_in_the_unit_of_the_scene_and_replays(self):
        self.tomomesh("cube", "--side", "200angstrom", "-o", "small.tomomesh")
        self.tomomesh("add", "room.tomomesh", "--file", "small.tomomesh", "--at", "10,0,0", "--name", "core",
                      "-o", "both.vtp", "--report", "both.json")
        regions = json.loads((self.folder / "both.json").read_text())["regions"]
        self.assertEqual([region["name"] for region in regions], ["cube", "core"])
        np.testing.assert_allclose([region["volume"] for region in regions], [992000, 8000])
        self.tomomesh("run", "both.json", "-o", "again.vtp")
        self.assertEqual((self.folder / "again.vtp").read_bytes(), (self.folder / "both.vtp").read_bytes())
        self.assertIn("gone.obj", self.tomomesh("add", "room.tomomesh", "--file", "gone.obj", "-o", "x.vtp", code=3))

    def test_scaling_one_object_keeps_the_unit(self):
        self.tomomesh("transform", "room.tomomesh", "--region", "cube", "--scale", 0.5, "--input-unit", "nm", "--unit", "um",
                      "-o", "half.obj")
        self.assertAlmostEqual(self.points_of("half.obj").max(), 0.025)


if __name__ == "__main__":
    unittest.main()
