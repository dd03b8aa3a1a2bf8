"""Files as data portals and newer programs save them. Random labels show any voxel that is out of place."""
import json
import shutil
import struct
import unittest
import warnings

import gemmi
import h5py
import meshio
import mrcfile
import numpy as np
import tifffile
import write_portals as portals
import zarr
from ordinary_test import SEEDS, THICK, ImageTest
from scipy import ndimage
from vtkmodules.vtkIOGeometry import vtkGLTFReader
from write_portals import save
from write_samples import ZYX

NOISE = np.random.default_rng(1).integers(0, 5, (9, 7, 10), "u1")  # z, y, x
NOISE[:4, :3, :4] = 0
NANOMETRES = [{"name": letter, "unit": "nanometer"} for letter in "zyx"]


def pyramid(scales, axes=NANOMETRES, names="01"):
    return [{"axes": axes, "datasets": [{"path": name, "coordinateTransformations": [{"type": "scale", "scale": scale}]}
                                        for name, scale in zip(names, scales, strict=False)]}]


class PortalTest(ImageTest):
    def told(self, *arguments):
        return json.loads(self.tomomesh("info", *arguments, "--json"))

    def expect_voxels(self, name, zyx=NOISE):
        """Counts the labels in the whole, and in crops that cut chunks."""
        for x, y, z in ((0, 0, 0), (3, 1, 2), (1, 3, 5)):
            found = self.told(name, "--crop", f"{x},{y},{z},{99 - 47 * (z // 2)},99,99")["sources"][0]
            part = zyx[z:, y:, x:100 - 47 * (z // 2)]
            self.assertEqual(found["size"], list(part.shape[::-1]))
            self.assertEqual({row["label"]: row["voxels"] for row in found["labels"]},
                             dict(zip(*np.unique(part[part > 0], return_counts=True), strict=True)))

    def expect_place(self, name, voxel=(2, 3, 5), origin=(0, 0, 0), unit="nm"):
        found = self.info(name)
        np.testing.assert_allclose([found["voxel_size"], found["origin"]], [voxel, origin], rtol=1e-6)
        self.assertEqual(found["unit"], unit)

    def group(self, name="a.zarr"):
        return zarr.open_group(self.folder / name, "w")

    def refusal(self, name):
        return self.tomomesh("info", name, code=3)


class Zarr(PortalTest):
    def test_masks_keep_the_dots_in_their_names(self):
        for names in (("10.000_a_er.zarr", "10.000_a_mito.ome.zarr"), ("run.er.zarr", "run.mito.zarr"), ("1.5_er", "1.5_mito")):
            for label, name in enumerate(names, 1):
                zarr.save_array(self.folder / name, (THICK == label).astype("u1"))
            self.tomomesh("extract", *names, "-o", "a.vtp")
            self.assertEqual([row["name"] for row in self.told("a.vtp")["regions"]],
                             [name.removesuffix(".zarr").removesuffix(".ome") for name in names])

    def test_other_files_above_an_array_do_no_harm(self):
        save(self.folder / "attributes.json", b"not JSON")
        zarr.save_array(self.folder / "a.zarr", NOISE)
        self.expect_voxels("a.zarr")

    def test_funlibs_offset_is_a_corner(self):
        self.group().array("labels", NOISE).attrs.update(voxel_size=[5, 3, 2], offset=[50, 30, 20], units=["nm"] * 3)
        self.expect_place("a.zarr", origin=(21, 31.5, 52.5))

    def test_cosem_lists_its_axes_in_two_orders(self):
        array = self.group().array("labels/mito/s0", NOISE)
        array.attrs["pixelResolution"] = {"dimensions": [2, 3, 5], "unit": "nm"}
        self.expect_place("a.zarr")
        array.attrs["transform"] = {"axes": list("zyx"), "scale": [10, 6, 4], "translate": [7, 8, 9], "units": ["nm"] * 3}
        self.expect_place("a.zarr", (4, 6, 10), (9, 8, 7))

    def test_cellmaps_unknown_voxels_are_background(self):
        for kind, unknown in (("u1", 255), ("u4", 2**32 - 1)):
            group = self.group()
            group.attrs.update(multiscales=pyramid([[5, 3, 2]]), cellmap={"annotation": {"annotation_type": {"encoding": {"unknown": unknown}}}})
            group.array("0", np.where(NOISE == 4, unknown, NOISE.astype(kind)).astype(kind))
            for name in ("a.zarr", "a.zarr/0"):
                self.expect_voxels(name, NOISE % 4)
                self.assertIn(f"{(NOISE == 4).sum()} voxels", self.info(name)["notes"]["unknown_voxels"])

    def test_a_nested_level_has_its_pyramids_scale(self):
        group = self.group()
        group.attrs["multiscales"] = pyramid([[5, 3, 2], [10, 6, 4]], names=["scale0/image", "scale1/image"])
        group.array("scale0/image", NOISE)
        group.array("scale1/image", NOISE[::2, ::2, ::2])
        self.expect_place("a.zarr")
        for name in ("a.zarr/scale1", "a.zarr/scale1/image", "a.zarr/scale1/image/"):
            self.expect_place(name, (4, 6, 10))

    def test_labels_with_the_default_scale_lie_on_their_image(self):
        image = self.group()
        image.attrs["multiscales"] = pyramid([[1, 5, 3, 2]], [{"name": "c"}, *NANOMETRES])
        image.array("0", THICK[None])
        labels = image.create_group("labels/cells")
        labels.attrs["multiscales"] = pyramid([[1, 1, 1], [1, 2, 2]])
        labels.array("0", THICK)
        labels.array("1", THICK[:, ::2, ::2])
        for name in ("a.zarr", "a.zarr/labels", "a.zarr/labels/cells", "a.zarr/labels/cells/0"):
            self.expect_place(name)
        self.expect_place("a.zarr/labels/cells/1", (4, 6, 5), (1, 1.5, 0))
        labels.attrs["multiscales"] = pyramid([[7, 7, 7]])
        self.expect_place("a.zarr", (7, 7, 7))

    def test_ome_0_6_has_sequences_and_systems(self):
        steps = [{"type": "scale", "scale": [5, 3, 2]}, {"type": "translation", "translation": [7, 8, 9]}]
        for output in ("physical", {"name": "physical"}):
            group = self.group()
            group.attrs["ome"] = {"multiscales": [{
                "coordinateSystems": [{"name": "atlas", "axes": [{"name": c, "unit": "meter"} for c in "xyz"]},
                                      {"name": "physical", "axes": NANOMETRES}],
                "coordinateTransformations": [{"type": "affine", "input": output, "output": "atlas"}],
                "datasets": [{"path": "0", "coordinateTransformations": [{"type": "sequence", "transformations": steps, "output": output}]}]}]}
            group.array("0", NOISE)
            self.expect_place("a.zarr", origin=(9, 8, 7))

    def test_bare_words_for_numbers_and_half_floats(self):
        array = self.group().array("NaN", NOISE.astype("f2"), chunks=1, fill_value=3, write_empty_chunks=False)
        array.attrs.update(mean=np.nan, range=[-np.inf, np.inf], note='\\" NaN', voxel_size=[5, 3, 2], unit="nm")
        self.expect_voxels("a.zarr")
        self.expect_place("a.zarr")

    def test_a_download_from_webknossos(self):
        portals.write_webknossos(self.folder / "a", NOISE.T)
        for name in ("a", "a/volume", "a/volume/1"):
            self.expect_voxels(name)
            self.expect_place(name)
        self.expect_place("a/volume/2-2-1", (4, 6, 5), (1, 1.5, 0))
        # The whole array would take petabytes.
        portals.write_webknossos(self.folder / "far", NOISE.T, (100_000, 70_000, 90_000))
        self.expect_shape("far", NOISE)
        self.expect_place("far", origin=(200_000, 210_000, 450_000))


class N5(PortalTest):
    def test_every_compression_and_what_zarr_writes(self):
        for codec in portals.N5_CODECS:
            portals.write_n5(self.folder / codec, NOISE.T.astype("u2"), codec)
            self.expect_voxels(codec)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            zarr.group(zarr.N5Store(self.folder / "a.n5")).array("deep/labels", NOISE.astype("f4"), chunks=(4, 3, 4))
        self.expect_voxels("a.n5")

    def test_each_way_to_give_the_voxel_size(self):
        ome = pyramid([[2, 3, 5]], NANOMETRES[::-1], ["s0"])
        for group, own, origin in (({}, {"pixelResolution": {"dimensions": [2, 3, 5], "unit": "nm"}}, (0, 0, 0)),
                                   ({}, {"resolution": [2, 3, 5], "offset": [20, 30, 50], "units": ["nm"] * 3}, (21, 31.5, 52.5)),
                                   ({}, {"transform": {"axes": list("zyx"), "scale": [5, 3, 2], "units": ["nm"] * 3}}, (0, 0, 0)),
                                   ({"resolution": [2, 3, 5], "units": ["nm"] * 3}, {}, (0, 0, 0)),
                                   ({"multiscales": ome}, {}, (0, 0, 0))):
            save(self.folder / "a.n5/no/attributes/attributes.json", group)
            portals.write_n5(self.folder / "a.n5/no/attributes/s0", NOISE.T, **own)
            self.expect_voxels("a.n5")
            self.expect_place("a.n5", origin=origin)

    def test_a_coarser_level_has_larger_voxels(self):
        save(self.folder / "a.n5/attributes.json", {"pixelResolution": {"dimensions": [2, 3, 5], "unit": "nm"}, "scales": [[1, 1, 1], [2, 2, 1]]})
        portals.write_n5(self.folder / "a.n5/s0", NOISE.T)
        portals.write_n5(self.folder / "a.n5/s1", NOISE.T[::2, ::2])
        self.expect_place("a.n5")
        self.expect_place("a.n5/s1", (4, 6, 5), (1, 1.5, 0))

    def test_a_damaged_block_is_named(self):
        portals.write_n5(self.folder / "a.n5", NOISE.T)
        block = self.folder / "a.n5/1/0/0"
        for bytes_, cause in ((block.read_bytes()[:-1], "damaged"), (struct.pack(">HHIII", 0, 3, 10**9, 3, 4), "another shape")):
            block.write_bytes(bytes_)
            self.assertRegex(self.refusal("a.n5"), f"1/0/0.*{cause}")


class Precomputed(PortalTest):
    def test_each_encoding_and_storage(self):
        for kind, encoding in (("u2", "raw"), ("u4", "compressed_segmentation"), ("u8", "compressed_segmentation")):
            for storage in ("", ".gz", "sharded"):
                with self.subTest(kind=kind, storage=storage):
                    name = f"{kind}{storage[1:]}"
                    portals.write_precomputed(self.folder / name, NOISE.T.astype(kind), encoding, storage)
                    self.expect_voxels(name)
                    self.expect_place(name + "/2_3_5", origin=(9, -4.5, 17.5))

    def test_what_cannot_be_read_is_not_taken_for_empty(self):
        for encoding, storage, cause in (("jpeg", "", "encoding"), ("raw", ".br", "compression")):
            portals.write_precomputed(self.folder / cause, NOISE.T.astype("u4"), encoding, storage)
            self.assertIn(cause, self.refusal(cause).split(":", 2)[-1])

    def test_a_cut_off_chunk_is_named(self):
        for encoding, storage in (("raw", ""), ("compressed_segmentation", ""), ("raw", "sharded")):
            shutil.rmtree(self.folder / "a", ignore_errors=True)
            portals.write_precomputed(self.folder / "a", NOISE.T.astype("u4"), encoding, storage)
            chunk = min((self.folder / "a/2_3_5").iterdir())
            chunk.write_bytes(chunk.read_bytes()[:-4])
            self.assertRegex(self.refusal("a"), f"{chunk.name}.*cut short")

    def test_a_batch_sees_a_changed_chunk(self):
        portals.write_precomputed(self.folder / "a", THICK.T, size=(16, 16, 16))
        for told in ("1 done", "1 up to date"):
            self.assertIn(told, self.tomomesh("batch", "a", "-o", "out"))
        max((self.folder / "a/2_3_5").iterdir()).unlink()
        self.assertIn("1 done", self.tomomesh("batch", "a", "-o", "out"))


class PlainArrays(PortalTest):
    def test_what_numpy_saves(self):
        for data in (NOISE, NOISE.astype(">i8"), np.asfortranarray(NOISE, "f2"), np.stack([NOISE, 9 - NOISE]), NOISE[None, ..., None]):
            np.save(self.folder / "a.npy", data)
            self.expect_voxels("a.npy")
        with open(self.folder / "a.npy", "wb") as file:
            np.lib.format.write_array(file, NOISE > 2, (2, 0))
        self.expect_voxels("a.npy", (NOISE > 2).astype(int))
        for data, cause in ((NOISE.astype(object), "type"), (NOISE.astype([("a", "u1")]), "type"), (NOISE[0], "three dimensions")):
            np.save(self.folder / "a.npy", data)
            self.assertIn(cause, self.refusal("a.npy"))

    def test_em_in_both_byte_orders(self):
        for kind, order in (("u1", "<"), ("i2", ">"), ("i4", "<"), ("f4", ">"), ("f8", "<")):
            save(self.folder / "a.em", portals.em_file(NOISE.astype(kind), order, 13))
            self.expect_voxels("a.em")
            self.expect_place("a.em", (13, 13, 13), unit="angstrom")

    def test_a_header_that_promises_too_much_is_refused(self):
        with open(self.folder / "a.npy", "wb") as file:
            np.lib.format.write_array_header_1_0(file, {"descr": "|u1", "fortran_order": False, "shape": (2000, 2000, 2000)})
        save(self.folder / "a.em", struct.pack("<4B3i", 6, 0, 0, 5, *[10**6] * 3).ljust(600, b"\0"))
        accessors = [{"bufferView": 0, "componentType": 5126, "count": 2**31, "type": "VEC3"}]
        save(self.folder / "a.glb", portals.glb_file([{"mesh": 0}], accessors=accessors))
        save(self.folder / "b.glb", portals.glb_file([{"mesh": 0}])[:-1])
        for name in ("a.npy", "a.em", "a.glb", "b.glb"):
            self.assertIn("promises", self.refusal(name))


class Hdf5(PortalTest):
    def test_eman2s_values_are_spread_back(self):
        with h5py.File(self.folder / "a.hdf", "w") as file:
            file["MDF/images/0/image"] = (NOISE.astype("u2") + 1) * 93
            file["MDF/images/0"].attrs.update({"EMAN.apix_x": 2, "EMAN.apix_y": 3, "EMAN.apix_z": 5, "EMAN.stored_renderbits": 10,
                                               "EMAN.stored_rendermin": -1, "EMAN.stored_rendermax": 10})
        self.expect_voxels("a.hdf")
        self.expect_place("a.hdf", unit="angstrom")

    def test_big_data_viewers_labels_have_no_sign(self):
        labels = NOISE.astype("u2") * 16000
        with h5py.File(self.folder / "a.h5", "w") as file:
            file["t00000/s00/0/cells"], file["t00000/s00/1/cells"] = labels.view("i2"), labels.view("i2")[:, ::2, ::2]
            file["s00/resolutions"] = [[1.0, 1, 1], [2, 2, 1]]
        self.expect_voxels("a.h5", labels)
        (self.folder / "a.xml").write_text("<SpimData><SequenceDescription><ViewSetups><ViewSetup><id>0</id><voxelSize><unit>nm</unit>"
                                           "<size>2 3 5</size></voxelSize></ViewSetup></ViewSetups></SequenceDescription></SpimData>")
        self.expect_place("a.h5")
        self.expect_place("a.h5/t00000/s00/1", (4, 6, 5), (1, 1.5, 0))

    def test_imaris_loses_its_padding(self):
        def spell(group, **values):
            group.attrs.update({key: np.frombuffer(str(value).encode(), "S1") for key, value in values.items()})

        with h5py.File(self.folder / "a.ims", "w") as file:
            level = file.create_group("DataSet/ResolutionLevel 0/TimePoint 0/Channel 0")
            level["Data"] = np.pad(NOISE, ((0, 7), (0, 9), (0, 6)), constant_values=7)
            spell(level, ImageSizeX=10, ImageSizeY=7, ImageSizeZ=9)
            spell(file.create_group("DataSetInfo/Image"), Unit="\u00b5m", ExtMin0=20, ExtMax0=40, ExtMin1=-1.5, ExtMax1=19.5, ExtMin2=0, ExtMax2=45)
        self.expect_voxels("a.ims")
        self.expect_place("a.ims", origin=(21, 0, 2.5), unit="um")

    def test_user_blocks_and_filters_before_lzf(self):
        for name, block, options in (("a.mat", 512, {}), ("a.h5", 4096, {"compression": "lzf", "scaleoffset": 0}),
                                     ("b.h5", 0, {"compression": "lzf", "shuffle": True, "fletcher32": True})):
            with h5py.File(self.folder / name, "w", userblock_size=block) as file:
                file.create_dataset("labels", data=THICK.astype("i4"), **options)
            self.expect_voxels(name, THICK)


class Tiff(PortalTest):
    def test_half_floats(self):
        tifffile.imwrite(self.folder / "a.tif", NOISE.astype("f2"))
        self.expect_voxels("a.tif")

    def test_a_resolution_counts_unless_it_is_a_printers(self):
        for resolution, unit, voxel in (((5e6, 2.5e6), "CENTIMETER", (0.002, 0.004, 0.002)), ((12700, 12700), "INCH", (2, 2, 2)),
                                        ((300, 300), "INCH", (1, 1, 1)), ((28.35, 28.35), "CENTIMETER", (1, 1, 1))):
            tifffile.imwrite(self.folder / "a.tif", NOISE, resolution=resolution, resolutionunit=unit)
            self.expect_place("a.tif", voxel, unit="" if voxel[0] == 1 else "um")

    def test_a_soft_brush_gives_the_regions_that_were_painted(self):
        """Each of two discs is expected where it has the greatest share of the paint. Two shades of one colour
        are apart, since where those touch, a wide blend of the brighter one cannot be told from the other."""
        z, y, x = np.indices((12, 50, 80))
        for blur, far, colours in (((0, 0.5, 0.5), 42, [[0, 0, 0], [0, 200, 90], [255, 0, 0]]), ((0, 0.4, 0.4), 42, [0, 100, 255]),
                                   ((1, 1, 1), 42, [[255] * 3, [0, 0, 255], [250, 200, 0]]),
                                   ((0, 2, 2), 42, [[0, 0, 0], [0, 0, 255], [240, 0, 0]]), ((0, 2, 2), 58, [[0, 0, 0], [120, 0, 0], [240, 0, 0]])):
            discs = np.where(np.hypot(x - 22, y - 25) < 9 + z / 2, 1, 2 * (np.hypot(x - far, y - 23) < 14 - z / 3))
            with self.subTest(colours):
                shares = np.stack([ndimage.gaussian_filter(1.0 * (discs == label), blur) for label in range(3)], axis=-1)
                tifffile.imwrite(self.folder / "a.tif", (shares @ colours).round().astype("u1"))
                found = self.info("a.tif")
                self.assertIn("edges_hardened", found["notes"])
                np.testing.assert_allclose([row["voxels"] for row in found["labels"]], np.bincount(shares.argmax(-1).ravel())[1:], rtol=0.03)

    def test_thin_layers_are_no_soft_edge(self):
        shells = np.clip(12 - np.linalg.norm(np.indices((40, 40, 40)) - 19.3, axis=0), 0, None).astype("u1")
        tifffile.imwrite(self.folder / "a.tif", shells)
        self.expect_shape("a.tif", shells)


class Glb(PortalTest):
    def test_nodes_place_their_meshes(self):
        quarter_turn = [0, 0, 0.5**0.5, 0.5**0.5]
        mirror = [-1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 2, 0, -1, 0, 0, 1]
        save(self.folder / "a.glb", portals.glb_file([
            {"mesh": 0, "name": "a", "scale": [2, 3, 4], "rotation": quarter_turn, "translation": [10, 0, 0], "children": [1]},
            {"mesh": 1, "name": "b", "matrix": mirror}, {"mesh": 0, "name": "not in the scene"}]))
        found = self.told("a.glb")
        self.assertEqual(found["defects"], [])
        np.testing.assert_allclose([found["bounds"]["min"], found["bounds"]["max"]], [[7, -4, 0], [10, 2, 8]], atol=1e-12)
        self.assertEqual({row["name"]: round(row["volume"], 9) for row in found["regions"]}, {"a": 24, "b": 48})
        self.assertEqual({row["name"]: round(row["area"], 9) for row in found["markers"]}, {"lid": 24})
        self.tomomesh("convert", "a.glb", "-o", "a.ply")
        mesh = meshio.read(self.folder / "a.ply")
        self.assertAlmostEqual(np.linalg.det(mesh.points[mesh.cells_dict["triangle"]]).sum() / 6, 72)

    def test_vtk_finds_the_same_bounds(self):
        save(self.folder / "a.glb", portals.glb_file([{"mesh": 0, "children": [1], "rotation": [0.1, 0.5, 0.7, 0.5], "scale": [1, 2, 3]},
                                                      {"mesh": 0, "translation": [4, 5, 6]}], scene=0))
        reader = vtkGLTFReader()
        reader.SetFileName(str(self.folder / "a.glb"))
        reader.Update()
        box = [0] * 6
        reader.GetOutput().GetBounds(box)
        bounds = self.told("a.glb")["bounds"]
        np.testing.assert_allclose([bounds["min"], bounds["max"]], [box[::2], box[1::2]], atol=1e-4)

    def test_what_cannot_be_read_is_named(self):
        for nodes, changes, cause in (([{"children": [0]}], {}, "tree"), ([{"mesh": 2}], {}, "meshes"),
                                      ([{"mesh": 0}], {"extensionsRequired": ["KHR_draco_mesh_compression"]}, "draco")):
            save(self.folder / "a.glb", portals.glb_file(nodes, **changes))
            self.assertIn(cause, self.refusal("a.glb"))


class Structures(PortalTest):
    def atom(self, x, residue=1, alternate=" ", occupancy=1.0, chain="A"):
        return f"ATOM      1  CA {alternate}GLY {chain}{residue:4}    {x:8.3f}   0.000   0.000{occupancy:6.2f}  0.00           C\n"

    def both_formats(self, text):
        (self.folder / "a.pdb").write_text(text)
        structure = gemmi.read_pdb_string(text)
        structure.setup_entities()
        structure.assign_label_seq_id(True)
        structure.make_mmcif_document().write_file(str(self.folder / "a.cif"))
        return "a.pdb", "a.cif"

    def span(self, name):
        found = self.info(name)
        return found["atoms"], found["bounds"]["min"][0], found["bounds"]["max"][0]

    def test_one_model_and_one_location_of_each_residue(self):
        def model(number, shift):
            atoms = [(1, 1, "A", 0.3), (2, 1, "B", 0.7), (5, 2), (8, 3, "A", 0.5), (9, 3, "B", 0.5)]
            return f"MODEL     {number:4}\n" + "".join(self.atom(x + shift, *rest) for x, *rest in atoms) + "ENDMDL\n"

        for name in self.both_formats(model(1, 0) + model(2, 20)):
            self.assertEqual([self.span(name + part) for part in ("", "/model2", "/models")], [(3, 2, 8), (3, 22, 28), (6, 2, 28)])
            notes = self.info(name)["notes"]
            self.assertIn("A in 1; B in 1", notes["locations_left_out"])
            self.assertIn("model 1 of its 2", notes["models_left_out"])
            self.assertIn('"model2"', self.refusal(name + "/model3"))

    def test_an_assembly_is_offered_if_it_differs(self):
        def remark(chains, *moves):
            rows = [f"  BIOMT{row + 1}{number:4}" + "".join(f"{value:10.6f}" for value in np.diag([sign, sign, 1])[row]) + f"{shift * (row == 0):15.5f}"
                    for number, (sign, shift) in enumerate(moves, 1) for row in range(3)]
            lines = ["BIOMOLECULE: 1", "AUTHOR DETERMINED BIOLOGICAL UNIT: DIMERIC", f"APPLY THE FOLLOWING TO CHAINS: {chains}", *rows]
            return "".join(f"REMARK 350 {line:69}\n" for line in lines)

        atoms = self.atom(1) + self.atom(4, 2) + self.atom(50, chain="B")
        for name in self.both_formats(remark("A", (1, 0), (-1, -10)) + atoms):
            self.assertIn("/assembly1", self.info(name)["notes"]["assembly_left_out"])
            self.assertEqual([self.span(name), self.span(name + "/assembly1")], [(3, 1, 50), (4, -14, 4)])
        for name in self.both_formats(remark("A, B", (1, 0)) + atoms):
            self.assertEqual(self.info(name)["notes"], {})

    def test_the_last_list_of_operators_applies_first(self):
        # The atom at x = 1 is moved to 11, and then left there or turned to -11.
        self.assertEqual(self.span(SEEDS / "assembly.cif/assembly1"), (2, -11, 11))

    def test_a_soma_drawn_as_an_outline_is_a_ball(self):
        angles = np.radians([0, 10, 20, 30, 60, 90, 135, 180, 225, 270, 315])
        for radius in (0, 0.2):
            ring = [f"{i + 1} 1 {8 * np.cos(a)} {8 * np.sin(a)} 0 {radius} {i or -1}\n" for i, a in enumerate(angles)]
            (self.folder / "a.swc").write_text("".join(ring) + "20 3 28 0 0 -1 1\n21 3 38 0 0 -1 20\n")
            self.assertAlmostEqual(self.volume_of("a.swc") / (np.pi * (4 / 3 * 8**3 + 30 + 2 / 3)), 1, delta=0.03)
        (self.folder / "a.swc").write_text("".join(f"{i + 1} 1 {5 * i} 0 0 1 {i or -1}\n" for i in range(5)))
        self.assertAlmostEqual(self.volume_of("a.swc") / (np.pi * (20 + 4 / 3)), 1, delta=0.02)

    def test_an_imod_model_lies_on_its_image(self):
        """The model, in nm, outlines the voxels of label 1 in an image whose lengths are in angstroms."""
        with mrcfile.new(self.folder / "a.mrc", (ZYX == 1).astype("i1")) as file:
            file.voxel_size = 20
            file.header.origin = (300, -500, 140)
        contours = "".join(f"contour {k - 1} 0 4\n1 0 {k}\n5 0 {k}\n5 2 {k}\n1 2 {k}\n" for k in (1, 2))
        (self.folder / "a.amod").write_text(
            f"imod 1\npixsize 2\nunits nm\nrefcurscale 20 20 20\nrefcurtrans -300 500 -140\nobject 0 2 0\n{contours}")
        outline = np.array([[310, -510, 160], [390, -470, 180]])
        for names, scale in ((("a.mrc", "a.amod"), 1), (("a.amod", "a.mrc"), 0.1)):
            sources = {source["name"]: source for source in self.told(*names)["sources"]}
            np.testing.assert_allclose([sources["a.amod"]["bounds"][key] for key in ("min", "max")], scale * outline)
            np.testing.assert_allclose(sources["a.mrc"]["origin"], scale * np.array([300, -500, 140]))


if __name__ == "__main__":
    unittest.main()
