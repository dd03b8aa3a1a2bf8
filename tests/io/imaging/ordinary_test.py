"""Images as other programs save them. Each holds one lopsided shape, whose measures are known."""
import json
import unittest

import mrcfile
import numpy as np
from program import ProgramTest
from write_samples import ZYX


class ImageTest(ProgramTest):
    def info(self, name):
        """What is told of the one source, with the unit, and the notes by their kind."""
        told = json.loads(self.tomomesh("info", name, "--json"))
        return told["sources"][0] | {"unit": told.get("unit"),
                                     "notes": {note["kind"]: note["message"] for note in told["notes"]}}


class Mrc(ImageTest):
    def saved(self, samples, cell):
        with mrcfile.new(self.folder / "a.mrc", ZYX.astype("i1"), overwrite=True) as file:
            file.header.mx, file.header.my, file.header.mz = samples
            file.header.cella = cell
        return self.info("a.mrc")

    def test_a_count_of_sections_that_does_not_fit_the_cell_is_corrected(self):
        for samples, cell, voxel in (((7, 5, 1), (14, 10, 12), [2, 2, 2]), ((1, 1, 1), (14, 10, 12), [2, 2, 2]),
                                     ((7, 5, 0), (14, 10, 12), [2, 2, 2]), ((7, 5, 6), (14, 10, 2), [2, 2, 2]),
                                     ((7, 5, 1), (14, 10, 300), [2, 2, 50])):
            found = self.saved(samples, cell)
            np.testing.assert_allclose(found["voxel_size"], voxel)
            self.assertEqual(list(found["notes"]), ["voxel_size_corrected"])

    def test_a_stack_of_images_keeps_its_cell_of_one_section(self):
        for depth in (2, 5):
            found = self.saved((7, 5, 1), (14, 10, depth))
            self.assertEqual((found["voxel_size"], found["notes"]), ([2, 2, depth], {}))
        found = self.saved((7, 5, 1), (14, 10, 30))
        self.assertEqual(found["voxel_size"], [2, 2, 30])
        self.assertIn("--voxel-size 2,2,5", found["notes"]["voxel_size_doubtful"])

    def test_an_impossible_voxel_gets_a_note(self):
        self.assertIn("--voxel-size", self.saved((7, 5, 6), (14, 10, 6000))["notes"]["voxel_size_doubtful"])


if __name__ == "__main__":
    unittest.main()
