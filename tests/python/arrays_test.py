"""Arrays in and out."""
import numpy as np
import pytest
from shapes import CUBE_POINTS, CUBE_TRIANGLES, area_vectors, areas, assert_same, two_balls, volumes

import tomomesh


def test_an_image_is_indexed_z_y_x_and_its_voxel_size_x_y_z():
    labels = two_balls()
    size, origin = np.array([1, 1.5, 2]), np.array([100, 200, 300])
    mesh = tomomesh.from_image(labels, voxel_size=size, origin=origin, unit="microns", label_names={2: "small"}).mesh()
    assert (mesh.unit, mesh.region_names) == ("um", {1: "label_1", 2: "small"})
    for label, name in mesh.region_names.items():
        assert volumes(mesh)[name] == pytest.approx((labels == label).sum() * size.prod(), rel=0.03)
        corners = mesh.points[mesh.tetrahedra[mesh.regions == label]].reshape(-1, 3)
        middle = origin + size * np.argwhere(labels == label).mean(axis=0)[::-1]
        assert (corners.min(axis=0) + corners.max(axis=0)) / 2 == pytest.approx(middle, abs=0.5)


def unaligned(labels):
    memory = np.zeros(4 * labels.size + 1, np.uint8)[1:].view(np.int32).reshape(labels.shape)
    memory[...] = labels
    return memory


@pytest.mark.parametrize("stored", [
    *(lambda a, kind=kind: a.astype(kind) for kind in ("i1", "i2", "u2", "i4", "u4", "i8", "u8", ">i2", ">u8", "f2", "f8")),
    np.asfortranarray, unaligned, np.ndarray.tolist,
    lambda a: a[::-1, ::-1, ::-1].astype("i8", order="C")[::-1, ::-1, ::-1],
    lambda a: a.repeat(3, axis=2).repeat(2, axis=0)[::2, :, ::3]])
def test_type_and_stride_make_no_difference(stored):
    assert_same(tomomesh.from_image(stored(two_balls())).extract(), tomomesh.from_image(two_balls()).extract())


def test_a_mask_and_labels_too_large_for_a_region():
    assert tomomesh.from_image(two_balls() > 0).extract().region_names == {1: "label_1"}
    mesh = tomomesh.from_image(two_balls().astype(np.uint64) * np.uint64(2**60)).extract()
    assert sorted(mesh.region_names.values()) == [str(2**60), str(2**61)]


def with_one(array, value):
    changed = np.array(array, type(value))
    changed.flat[7] = value
    return changed


@pytest.mark.parametrize("source, error, words", [
    (np.ones((4, 4)), tomomesh.InputError, "three axes"),
    (np.ones((2, 4, 4, 4), int), tomomesh.InputError, "three axes"),
    (np.ones((0, 4, 4), int), tomomesh.InputError, "4 x 4 x 0"),
    (np.broadcast_to(1, (10**6, 10**6, 10**5)), tomomesh.InputError, "memory"),
    (np.ones((4, 4, 4), complex), TypeError, "complex"),
    (np.full((4, 4, 4), "a"), TypeError, "numbers"),
    (None, TypeError, "numbers"),
    ([], tomomesh.UsageError, "no input"),
    (np.zeros((4, 4, 4), int), tomomesh.InputError, "image"),
    (with_one(two_balls(), np.nan), tomomesh.InputError, "x = 7, y = 0, z = 0 is nan"),
    (with_one(two_balls(), np.inf), tomomesh.InputError, "is inf"),
    ((with_one(CUBE_POINTS, np.nan), CUBE_TRIANGLES), tomomesh.InputError, "point 2"),
    ((with_one(CUBE_POINTS, 1e300), CUBE_TRIANGLES), tomomesh.InputError, "point 2"),
    ((CUBE_POINTS[:, :2], CUBE_TRIANGLES), tomomesh.InputError, r"shape \(n, 3\)"),
    ((CUBE_POINTS, CUBE_TRIANGLES.ravel()), tomomesh.InputError, r"shape \(n, 3\)"),
    ((CUBE_POINTS, CUBE_TRIANGLES + 0.5), TypeError, "whole numbers"),
    ((CUBE_POINTS, with_one(CUBE_TRIANGLES, 8)), tomomesh.InputError, "triangle 2 has the point 8"),
    ((CUBE_POINTS, with_one(CUBE_TRIANGLES, -1)), tomomesh.InputError, "-1"),
    ((CUBE_POINTS, with_one(CUBE_TRIANGLES, 2**32 + 1)), tomomesh.InputError, "out of range"),
    ((CUBE_POINTS, []), tomomesh.InputError, "neither"),
    (([], CUBE_TRIANGLES), tomomesh.InputError, "there are 0"),
    ((CUBE_POINTS, [[0, 0, 1]]), tomomesh.InputError, "three different corners"),
    ("absent\udcff.obj", tomomesh.InputError, "cannot be opened"),
    ("a\0.obj", tomomesh.InputError, "null"),
], ids=lambda value: value if isinstance(value, str) and value.isprintable() else "")
def test_a_bad_source_raises(source, error, words):
    with pytest.raises(error, match=words):
        tomomesh.mesh(source)


@pytest.mark.parametrize("arrays, words", [
    ({"tetrahedra": [[0, 1, 2, 9]]}, "point 9"),
    ({"tetrahedra": [[0, 1, 2, 2]]}, "repeat|twice|same"),
    ({"tetrahedra": [[0, 1, 2, 4]], "regions": [1, 2]}, "1 tetrahedra, but 2 regions"),
    ({"tetrahedra": [[0, 1, 2, 4]], "tetrahedron_edge_nodes": [[0, 1, 2, 3, 4, 80]]}, "point 80"),
    ({"markers": [1]}, "12 triangles, but 1 markers"),
    ({"sides": [[1, 0]]}, "12 triangles"),
    ({"fields": {"f": [1, 2]}}, "each of the 8"),
    ({"fields": {"f": [np.inf] * 8}}, "finite"),
    ({"region_names": {2**40: "far"}}, "out of range"),
    ({"unit": "furlong"}, "no unit")])
def test_arrays_that_do_not_fit_raise(arrays, words):
    with pytest.raises(ValueError, match=words):
        tomomesh.from_arrays(CUBE_POINTS, CUBE_TRIANGLES, **arrays)


@pytest.mark.parametrize("size", [0, -1, np.nan, (1, 2), (1, 1, np.inf), "1"])
def test_a_bad_voxel_size_raises(size):
    with pytest.raises((TypeError, tomomesh.UsageError), match="voxel.size"):
        tomomesh.mesh(two_balls(), voxel_size=size)


def test_regions_markers_and_sides(rooms):
    assert volumes(rooms) == pytest.approx({"left": 8, "right": 8})
    assert areas(rooms) == pytest.approx({"left_outside": 20, "right_outside": 20, "left_right": 4})
    for mesh in (rooms, rooms.surface()):
        normals = area_vectors(mesh) / np.linalg.norm(area_vectors(mesh), axis=1, keepdims=True)
        for side, step in enumerate((-0.01, 0.01)):
            probes = mesh.points[mesh.triangles].mean(axis=1) + step * normals
            within = ((probes > 0) & (probes < [4, 2, 2])).all(axis=1)
            np.testing.assert_array_equal(mesh.sides[:, side], within * (1 + (probes[:, 0] > 2)))


def test_what_comes_out_goes_in_again(rooms):
    again = tomomesh.from_arrays(rooms.points, rooms.triangles, tetrahedra=rooms.tetrahedra, regions=rooms.regions,
                                 markers=rooms.markers, region_names=rooms.region_names, marker_names=rooms.marker_names,
                                 fields={"x": rooms.points[:, 0]})
    assert (volumes(again), areas(again)) == (pytest.approx(volumes(rooms)), pytest.approx(areas(rooms)))
    np.testing.assert_array_equal(again.fields["x"], again.points[:, 0])
    with pytest.raises(ValueError, match="read-only"):
        again.points[0] = 0


def test_fields_and_quality_of_a_sphere_and_a_cube():
    assert np.abs(tomomesh.sphere(radius=4).curvature().fields["mean_curvature"]) == pytest.approx(1 / 4, rel=0.02)
    cube = tomomesh.from_arrays(CUBE_POINTS, CUBE_TRIANGLES)
    assert cube.quality[:4] == pytest.approx((12, 0, 45, 90))
    assert cube.defects() == []
