"""Lengths with a unit in options, and names with dots."""
import json
import unittest

import mrcfile
import numpy as np
from program import ProgramTest


class Units(ProgramTest):
    def told(self, name):
        return json.loads(self.tomomesh("info", name, "--json"))

    def expect_same(self, start, with_units, plain):
        self.tomomesh(*start, *with_units, "-o", "a.vtu", "--report", "a.json")
        self.tomomesh(*start, *plain, "-o", "b.vtu")
        self.assertEqual((self.folder / "a.vtu").read_bytes(), (self.folder / "b.vtu").read_bytes())

    def block(self):
        data = np.pad(np.ones((6, 6, 6), "i1"), 2)
        np.save(self.folder / "a.npy", data)
        with mrcfile.new(self.folder / "a.mrc", data) as file:
            file.voxel_size = 7

    def test_lengths_volumes_and_boxes_are_converted(self):
        self.tomomesh("cube", "--side", "100 nm", "--subdivisions", 1, "-o", "cube.vtp")
        self.assertEqual(self.told("cube.vtp")["unit"], "nm")
        self.expect_same(["mesh", "cube.vtp"],
                         ["--edge-length", "0.03um", "--tolerance", "20\u00c5", "--max-volume", "cube=2e6angstrom^3", "--box=-0.1,-0.1,0,0.1,0.1,0.1um"],
                         ["--edge-length", 30, "--tolerance", 2, "--max-volume", "cube=2000", "--box=-100,-100,0,100,100,100"])

    def test_a_recipe_means_the_same_in_another_unit(self):
        self.tomomesh("cube", "--side", "2nm", "-o", "cube.vtp")
        self.tomomesh("transform", "cube.vtp", "--translate", "3,0,0nm", "-o", "a.vtp", "--report", "a.json")
        self.tomomesh("convert", "cube.vtp", "--unit", "angstrom", "-o", "other.vtp")
        self.tomomesh("run", "a.json", "other.vtp", "-o", "b.vtp")
        self.assertEqual(self.told("b.vtp")["bounds"]["max"], [40, 10, 10])

    def test_a_voxel_size_brings_its_unit(self):
        self.block()
        for name, unit, side in (("a.npy", "nm", 12), ("a.mrc", "angstrom", 120)):
            for command in ("mesh", "remesh"):
                self.tomomesh(command, name, "--voxel-size", "2nm", "--edge-length", "4nm", "--local-size", "3nm in label_1", "-o", "a.vtu")
                told = self.told("a.vtu")
                self.assertEqual(told["unit"], unit)
                self.assertAlmostEqual(told["regions"][0]["volume"] / side**3, 1, delta=0.02)
        self.expect_same(["mesh", "a.npy", "--unit", "um"], ["--voxel-size", "2,2,4nm"], ["--voxel-size", "2,2,4", "--input-unit", "nm"])

    def test_a_unit_that_cannot_be_converted_is_refused(self):
        self.block()
        for options in (["a.npy"], ["a.mrc", "--voxel-size", 2]):
            self.assertIn("--input-unit", self.tomomesh("mesh", *options, "--edge-length", "8nm", "-o", "a.vtu", code=3))
        for option, value in (("--edge-length", "8 feet"), ("--edge-length", "0nm"), ("--edge-length", "8nm^3"),
                              ("--max-volume", "8nm"), ("--time-limit", "8m"), ("--level", "8nm")):
            self.assertIn(option, self.tomomesh("mesh", "a.mrc", option, value, "-o", "a.vtu", code=2))

    def test_an_output_may_have_dots_in_its_name(self):
        self.block()
        self.tomomesh("mesh", "a.mrc", "--for", "steps", "-o", "TS_01.10Apx")
        self.tomomesh("mesh", "a.mrc", "--for", "dolfinx", "-o", "TS_01.final")
        self.assertLessEqual({"TS_01.10Apx.msh", "TS_01.final.xdmf", "TS_01.final.h5"}, {path.name for path in self.folder.iterdir()})
        self.assertIn("does not take", self.tomomesh("mesh", "a.mrc", "--for", "steps", "-o", "TS_01.vtu", code=2))


if __name__ == "__main__":
    unittest.main()
