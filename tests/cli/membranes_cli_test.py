"""Membranes from the command line, and in a solver."""
import json
import sys
import unittest

import mrcfile
import numpy as np
from program import SOURCE, ProgramTest


class Membranes(ProgramTest):
    def save(self, name, labels):
        with mrcfile.new(self.folder / name, labels.astype(np.int8)) as file:
            file.voxel_size = 10

    def save_tube(self):
        """Of radius 120 and height 240, with no top or bottom."""
        z, y, x = np.mgrid[:36, :36, :36] - 17.5
        self.save("tube.mrc", (abs(np.hypot(x - 0.2, y + 0.3) - 12) < 1.5) & (abs(z) < 12))

    def test_the_practice_tomogram_gives_four_compartments_and_its_report_replays(self):
        self.tomomesh("sample", "--membranes", "-o", "practice.mrc")
        self.assertTrue(mrcfile.validate(self.folder / "practice.mrc"))
        self.assertIn("--membranes 1,2,3", self.tomomesh("extract", "practice.mrc", "-o", "raw.vtp"))
        self.tomomesh("mesh", "practice.mrc", "--membranes", "all", "--inside", "matrix=500,700,450",
                      "-o", "m.vtu", "--report", "m.json")
        report = json.loads((self.folder / "m.json").read_text())
        self.assertEqual([(row["number"], row["name"]) for row in report["regions"]],
                         [(4, "outer_membrane_lumen"), (5, "matrix"), (6, "vesicle_lumen"), (7, "vesicle_lumen_2")])
        for number in range(4, 8):
            self.assertTrue(0.3 < report["figures"][f"seen_share_{number}"] < 1)
        self.tomomesh("run", "m.json", "-o", "again.vtu")
        self.assertEqual((self.folder / "again.vtu").read_bytes(), (self.folder / "m.vtu").read_bytes())

    def test_the_report_and_the_table_give_ranges_that_follow_the_unit(self):
        z, y, x = np.mgrid[:40, :40, :40] - 19.3
        self.save("arcs.mrc", (abs(np.sqrt(x**2 + y**2 + z**2) - 15) < 1.5) & (abs(z) < abs(x)) & (abs(x) > 2))
        self.tomomesh("extract", "arcs.mrc", "--membranes", "all", "--unit", "nm", "-o", "a.vtp", "--report", "a.json",
                      "--measures", "a.csv")
        report = json.loads((self.folder / "a.json").read_text())
        region, row = report["regions"][0], report["measures"][0]
        least, most = region["volume_range"]
        self.assertTrue(0.9 * most < least < 4 / 3 * np.pi * 15**3 < most)
        np.testing.assert_allclose(region["centre"], 19.3, atol=0.2)
        self.assertAlmostEqual(region["seen_share"], 0.5, delta=0.06)
        np.testing.assert_allclose([row["least_volume"], row["most_volume"], row["centre_x"]],
                                   [least, most, region["centre"][0]])

    def test_a_file_of_points_is_a_cloud(self):
        points = np.random.default_rng(0).normal(size=(4000, 3))
        points *= 30 / np.linalg.norm(points, axis=1, keepdims=True)
        np.savetxt(self.folder / "cloud.obj", points[abs(points[:, 2]) < 20], "v %g %g %g")
        self.assertIn("--membranes all", self.tomomesh("mesh", "cloud.obj", "-o", "c.vtu", code=3))
        self.tomomesh("mesh", "cloud.obj", "--membranes", "all", "-o", "c.vtu")
        np.testing.assert_allclose(self.region_volumes("c.vtu")[2], 4 / 3 * np.pi * 30**3, rtol=0.03)

    def test_the_practice_tomogram_has_no_flat_tetrahedra_at_the_faces_of_its_lamella(self):
        self.tomomesh("sample", "--membranes", "-o", "practice.mrc")
        self.tomomesh("mesh", "practice.mrc", "--membranes", "all", "--box", "lamella", "-o", "m.vtu", "--report", "m.json")
        self.assertGreater(json.loads((self.folder / "m.json").read_text())["volume_mesh"]["min_dihedral"], 15)

    def test_the_crista_of_the_practice_tomogram_gets_no_lid_and_so_no_handle(self):
        self.tomomesh("sample", "--membranes", "-o", "practice.mrc")
        self.tomomesh("extract", "practice.mrc", "--membranes", "all", "-o", "p.vtp")
        regions = json.loads(self.tomomesh("info", "p.vtp", "--json"))["regions"]
        self.assertEqual([row["betti"][1] for row in regions], [0, 0, 0, 0])

    def test_batch_and_repair_close_membranes_too(self):
        self.save_tube()
        self.tomomesh("batch", "tube.mrc", "--membranes", "1", "--ends", "flat", "-o", "out")
        np.testing.assert_allclose(self.region_volumes("out/tube.vtu")[2], np.pi * 120**2 * 240, rtol=0.03)
        self.tomomesh("repair", "tube.mrc", "--membranes", "1", "--box", "auto", "-o", "r.vtp")
        regions = json.loads(self.tomomesh("info", "r.vtp", "--json"))["regions"]
        self.assertEqual([row["name"] for row in regions], ["label_1_lumen", "space"])

    def test_a_declared_unit_does_not_move_the_lamella(self):
        self.save_tube()
        reports = []
        for flags in ([], ["--input-unit", "um"]):
            self.tomomesh("repair", "tube.mrc", "--box", "lamella", *flags, "-o", "r.vtp", "--report", "r.json")
            reports.append(json.loads((self.folder / "r.json").read_text()))
        self.assertEqual(reports[1]["unit"], "um")
        self.assertEqual(reports[1]["bounds"], reports[0]["bounds"])

    def test_the_lamella_round_solid_labels_has_the_sides_of_the_rescaled_image(self):
        z, y, x = np.mgrid[:14, :20, :24]
        ball = (x - 9) ** 2 + (y - 9) ** 2 + (z - 6.5) ** 2 < 30
        self.save("ball.mrc", ball)
        with mrcfile.new(self.folder / "unitless.mrc", ball.astype(np.int8)):
            pass
        for image in ("ball.mrc", "unitless.mrc"):
            for command in ("mesh", "extract", "repair"):
                with self.subTest(image=image, command=command):
                    self.tomomesh(command, image, "--voxel-size", "4", "--box", "lamella", "-o", "b.vtu",
                                  "--report", "b.json")
                    bounds = json.loads((self.folder / "b.json").read_text())["bounds"]
                    np.testing.assert_allclose([bounds["min"][:2], bounds["max"][:2]], [[-2, -2], [94, 78]])

    def test_a_mesh_is_not_written_as_an_image(self):
        self.save_tube()
        self.assertIn("holds no mesh", self.tomomesh("extract", "tube.mrc", "-o", "x.mrc", code=2))

    def test_dolfinx_lets_a_substance_through_the_seen_wall_only(self):
        self.save_tube()
        self.tomomesh("mesh", "tube.mrc", "--membranes", "all", "--box", "auto", "-o", "cell.xdmf")
        printed = self.call(sys.executable, SOURCE / "docs/examples/leak.py", "cell.xdmf", "label_1_lumen", "label_1")
        result = json.loads(printed.splitlines()[-1])
        np.testing.assert_allclose([result["through_membrane"], result["used_up"]], result["made"], rtol=1e-4)
        # The leak is slow, so the lumen is well mixed and the cytosol nearly empty. Ends that leaked
        # would add half as much area again.
        area = result["made"] / (result["permeability"] * result["mean_in_lumen"])
        np.testing.assert_allclose(area, 2 * np.pi * 120 * 240, rtol=0.1)


if __name__ == "__main__":
    unittest.main()
