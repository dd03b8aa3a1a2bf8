"""Images as other programs save them. Each holds one lopsided shape, whose measures are known."""
import json
import unittest

import gemmi
import h5py
import meshio
import mrcfile
import nibabel
import numpy as np
import tifffile
import write_samples
from program import SOURCE, ProgramTest
from write_samples import ZYX

SEEDS = SOURCE / "tests/io/imaging/seeds"
THICK = ZYX.repeat(4, 0).repeat(4, 1).repeat(4, 2)


class ImageTest(ProgramTest):
    def info(self, name):
        """What is told of the one source, with the unit, and the notes by their kind."""
        told = json.loads(self.tomomesh("info", name, "--json"))
        return told["sources"][0] | {"unit": told.get("unit"),
                                     "notes": {note["kind"]: note["message"] for note in told["notes"]}}

    def labels(self, name):
        return {row["label"]: (row["name"], row["voxels"]) for row in self.info(name)["labels"]}

    def expect_shape(self, name, data=ZYX):
        found = self.info(name)
        self.assertEqual(found["size"], list(data.shape[::-1]))
        self.assertEqual([row["voxels"] for row in found["labels"]], list(np.bincount(data.ravel())[1:]))
        return found["notes"]

    def volume_of(self, *arguments):
        self.tomomesh("extract", *arguments, "-o", "out.ply")
        mesh = meshio.read(self.folder / "out.ply")
        return np.linalg.det(mesh.points[mesh.cells_dict["triangle"]]).sum() / 6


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

    def test_imods_flag_shifts_labels_that_have_no_background(self):
        for stored, labels in ((ZYX.astype("i1") - 127, [1, 2, 3]), (ZYX.astype("i1"), [1, 2])):
            mrcfile.new(self.folder / "a.mrc", stored, overwrite=True).close()
            with open(self.folder / "a.mrc", "r+b") as file:
                file.seek(152)
                file.write(np.array([1146047817, 1], "<i4").tobytes())
            self.assertEqual(list(self.labels("a.mrc")), labels)


class Tiff(ImageTest):
    def test_the_declared_shape_counts_and_not_the_pages(self):
        grey = {"photometric": "minisblack"}
        for data, options in ((ZYX, {"truncate": True}), (ZYX.astype(">u2"), {"truncate": True, "byteorder": ">"}),
                              (ZYX, {"volumetric": True}),
                              (THICK, {"tile": (16, 16, 16), "volumetric": True, "compression": "zlib"}),
                              (np.stack([ZYX, 9 - ZYX]), grey), (np.stack([ZYX, 9 - ZYX], axis=-1), grey | {"planarconfig": "contig"}),
                              (np.stack([ZYX, 9 - ZYX], axis=1), grey | {"metadata": {"axes": "ZCYX"}})):
            with self.subTest(options):
                tifffile.imwrite(self.folder / "a.tif", data, **options)
                notes = self.expect_shape("a.tif", data if data.ndim == 3 else ZYX)
                self.assertEqual("channels_left_out" in notes, data.ndim == 4)

    def test_three_sections_saved_as_planes_of_colour_are_sections(self):
        tifffile.imwrite(self.folder / "a.tif", ZYX[1:4], photometric="rgb", planarconfig="separate")
        self.expect_shape("a.tif", ZYX[1:4])

    def test_sections_saved_one_by_one_are_one_stack(self):
        for section in ZYX:
            tifffile.imwrite(self.folder / "a.tif", section, append=True)
        self.assertEqual(self.expect_shape("a.tif"), {})

    def test_the_largest_series_is_read_unless_the_path_numbers_another(self):
        for name in ("a.tif", "a.ome.tif"):
            with tifffile.TiffWriter(self.folder / name) as file:
                file.write(ZYX)
                file.write(THICK)
            self.assertIn("series 2 of 2", self.expect_shape(name, THICK)["images_left_out"])
            self.assertEqual(self.expect_shape(name + "/1"), {})
            self.assertIn("no such series", self.tomomesh("info", name + "/3", code=3))

    def test_a_stack_of_over_4_gb_has_one_directory(self):
        shape = (70, 8000, 8000)
        stack = tifffile.memmap(self.folder / "a.tif", shape=shape, dtype="u1", imagej=True, truncate=True)
        stack[-6:, :5, :7] = ZYX
        stack.flush()
        self.assertAlmostEqual(self.volume_of("a.tif", "--crop", "0,0,64,6,4,66", "--voxel-smoothing", 0), 16, 3)

    def test_slices_without_a_spacing_in_z_get_a_note(self):
        (self.folder / "slices").mkdir()
        for k, section in enumerate(ZYX):
            tifffile.imwrite(self.folder / f"slices/{k}.tif", section, imagej=True, resolution=(0.5, 0.5), metadata={"unit": "nm"})
        self.assertIn("--voxel-size", self.expect_shape("slices")["voxel_size_assumed"])
        self.assertEqual(self.info("slices")["voxel_size"], [2, 2, 2])

    def test_colours_name_their_labels_and_a_photograph_is_refused(self):
        for background in ([0, 0, 0, 255], [255, 255, 255, 255], [9, 9, 200, 0]):
            tifffile.imwrite(self.folder / "a.tif", np.array([background, [0, 0, 255, 255], [255, 0, 0, 255]], "u1")[ZYX])
            self.assertEqual(self.labels("a.tif"), {1: ("colour_0000ff", 16), 2: ("colour_ff0000", 3)})
        tifffile.imwrite(self.folder / "a.tif", np.random.default_rng(1).integers(0, 255, (6, 5, 7, 3), "u1"))
        self.assertIn("colours blend", self.tomomesh("info", "a.tif", code=3))


class Labels(ImageTest):
    def save(self, data):
        nibabel.save(nibabel.Nifti1Image(data.T, np.eye(4), dtype=data.dtype), self.folder / "a.nii")

    def test_large_ids_get_free_numbers_and_become_names(self):
        for kind, large in (("u8", 2**63 + 1), ("i8", 2**53 + 1), ("u4", 2**32 - 1), ("f8", 2**40 + 1)):
            self.save(np.array([0, large, 1], kind)[ZYX])
            self.assertEqual(self.labels("a.nii"), {1: ("label_1", 3), 2: (str(large), 16)})
            self.assertAlmostEqual(self.volume_of("a.nii", "--labels", large), 16, delta=0.1)
        self.save(np.array([0, 2**24, 2**24 + 1], "f8")[ZYX])
        self.assertEqual(list(self.labels("a.nii")), [2**24, 2**24 + 1])

    def test_scaled_labels_are_rounded_and_fractions_are_numbered(self):
        self.save(np.array([0.004, 2.996, 7.0001], "f4")[THICK])
        self.assertEqual(self.labels("a.nii"), {3: ("label_3", 1024), 7: ("label_7", 192)})
        self.save(np.array([0, 0.25, 0.5], "f8")[THICK])
        self.assertEqual(self.labels("a.nii"), {1: ("0.25", 1024), 2: ("0.5", 192)})
        self.assertAlmostEqual(self.volume_of("a.nii", "--labels", "0.25"), 1024, delta=5)
        self.assertLess(self.volume_of("a.nii", "--level", 0.4), 192)

    def test_a_map_of_probabilities_stays_a_density(self):
        distance = np.linalg.norm(np.indices((30, 30, 30)) - 14.3, axis=0)
        self.save(np.clip(6 - distance / 2, 0, 1).round(1).astype("f4"))
        self.assertEqual(self.info("a.nii")["kind"], "density")


class Arrays(ImageTest):
    def test_the_path_may_name_a_dataset(self):
        with h5py.File(self.folder / "a.h5", "w") as file:
            file["raw"], file["masks/er"], file["table"] = THICK, ZYX == 2, np.eye(3)
        self.assertIn('"raw"', self.expect_shape("a.h5", ZYX // 2)["images_left_out"])
        self.assertEqual(self.expect_shape("a.h5/raw", THICK), {})
        self.assertIn('"masks/er", "raw"', self.tomomesh("info", "a.h5/table", code=3))
        self.assertIn("has no parts", self.tomomesh("info", SEEDS / "xyz.mrc/raw", code=3))

    def test_a_zarrs_labels_come_first_and_any_array_may_be_named(self):
        write_samples.write_zarrs(self.folder)
        self.assertEqual(self.labels("labelled.zarr/"), {1: ("label_1", 16), 2: ("ER", 3)})
        self.assertEqual(list(self.labels("labelled.zarr/s0")), [7, 8, 9])
        np.testing.assert_allclose(self.info("labelled.zarr/s0")["voxel_size"], [2, 3, 5])

    def test_a_crop_opens_only_its_own_chunks(self):
        write_samples.write_zarrs(self.folder)
        for name, chunk in (("blosc.ome.zarr", "0/0/1/1/1"), ("index_at_end.zarr", "c.1.0.1")):
            path = self.folder / name / "s0" / chunk
            path.write_bytes(path.read_bytes()[:-1])
            self.assertIn(f"{chunk}: this chunk is damaged", self.tomomesh("info", name, code=3))
            self.assertAlmostEqual(self.volume_of(name, "--crop", "0,0,0,6,4,2"), 16 * 30, delta=3)

    def test_a_batch_sees_a_changed_chunk(self):
        write_samples.write_zarrs(self.folder)
        for told in ("1 done", "1 up to date"):
            self.assertIn(told, self.tomomesh("batch", "plain.ome.zarr", "-o", "out"))
        (self.folder / "plain.ome.zarr/s0/0/0/0/0/1").unlink()
        self.assertIn("1 done", self.tomomesh("batch", "plain.ome.zarr", "-o", "out"))

    def test_an_error_names_its_file_once(self):
        with h5py.File(self.folder / "empty.h5", "w") as file:
            file["data"] = 0 * ZYX
        mrcfile.new(self.folder / "empty.mrc", 0 * ZYX).close()
        for name in ("empty.mrc", "empty.h5", "./empty.h5/data"):
            self.assertEqual(self.tomomesh("mesh", name, "-o", "a.vtu", "--quiet", code=3).count("empty"), 1)


class Neurons(ImageTest):
    def volume(self, text, *options):
        (self.folder / "a.swc").write_text(text)
        return self.volume_of("a.swc", *options)

    def test_a_segment_is_the_hull_of_two_balls(self):
        self.assertAlmostEqual(self.volume("1 3 0 0 0 1 -1\n2 3 9 0 0 1 1\n") / (np.pi * (9 + 4 / 3)), 1, delta=0.02)
        # Two caps and the frustum between them, for radii of 2 and 1 at a distance of 7.
        sine = 1 / 7
        caps = sum(np.pi * h * h * (r - h / 3) for r, h in ((2, 2 * (1 + sine)), (1, 1 - sine)))
        frustum = np.pi / 3 * 7 * (1 - sine**2) ** 2 * (4 + 2 + 1)
        self.assertAlmostEqual(self.volume("2,3,2,3,6,1,1\n1,3,0,0,0,2,-1\n") / (caps + frustum), 1, delta=0.02)

    def test_a_soma_of_three_points_is_a_ball_and_a_branch_leaves_it_thin(self):
        soma = "1 1 0 0 0 5 -1\n2 1 0 -5 0 5 1\n3 1 0 5 0 5 1\n4 3 15 0 0 1 1\n"
        self.assertAlmostEqual(self.volume(soma) / (np.pi * (500 / 3 + 10 + 2 / 3)), 1, delta=0.02)

    def test_a_branch_thinner_than_the_samples_stays_attached(self):
        self.volume("1 1 0 0 0 3 -1\n2 3 9 7 5 0.01 1\n3 3 9 17 2 0 2\n", "--resolution", 0.5)
        mesh = meshio.read(self.folder / "out.ply")
        self.assertEqual(len(mesh.points) - len(mesh.cells_dict["triangle"]) / 2, 2)
        self.assertGreater(mesh.points[:, 1].max(), 16.5)

    def test_a_missing_parent_is_named(self):
        (self.folder / "a.swc").write_text("# cell\n1 1 0 0 0 3 -1\n2 3 9 7 5 1 8\n")
        self.assertIn("line 3: its parent, point 8,", self.tomomesh("info", "a.swc", code=3))


class Molecules(ImageTest):
    def test_mmcif_gives_the_surface_of_the_same_pdb(self):
        atoms = "".join(line for line in (SEEDS / "atoms.pdb").read_text().splitlines(True) if "-101" not in line)
        (self.folder / "a.pdb").write_text(atoms)
        structure = gemmi.read_pdb_string(atoms)
        structure.setup_entities()
        structure.assign_label_seq_id(True)
        structure.make_mmcif_document(gemmi.MmcifOutputGroups(True, group_pdb=True)).write_file(str(self.folder / "a.cif"))
        self.assertEqual(self.info("a.cif")["hetero_atoms"], 1)
        self.assertEqual(self.volume_of("a.cif"), self.volume_of("a.pdb"))

    def test_a_cut_off_mmcif_is_refused_by_its_line(self):
        (self.folder / "a.cif").write_text((SEEDS / "atoms.cif").read_text()[:-12])
        self.assertRegex(self.tomomesh("info", "a.cif", code=3), r"a.cif, line \d+: this is not valid mmCIF")


if __name__ == "__main__":
    unittest.main()
