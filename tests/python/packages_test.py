"""To and from other packages, and the manual's examples."""
import re
import runpy
from pathlib import Path

import numpy as np
import pytest
from shapes import CUBE_POINTS, CUBE_TRIANGLES, areas, command, two_balls, volumes

import tomomesh

DOCS = Path(__file__).parents[2] / "docs"


@pytest.mark.parametrize("order", [1, 2])
def test_meshio_holds_what_it_would_read_from_our_file(rooms, order):
    meshio = pytest.importorskip("meshio")
    mesh = rooms.mesh(order=order)
    mesh.write("a.vtu")
    ours, theirs = mesh.to_meshio(), meshio.read("a.vtu")
    np.testing.assert_array_equal(ours.points, theirs.points)
    np.testing.assert_equal(ours.cells_dict, theirs.cells_dict)
    for name in ("region", "marker"):
        np.testing.assert_equal(ours.cell_data[name], [block.ravel() for block in theirs.cell_data[name]])
    back = tomomesh.from_meshio(ours)
    assert (volumes(back), areas(back)) == (pytest.approx(volumes(mesh)), pytest.approx(areas(mesh)))
    assert len(back.points) == len(mesh.points)


def test_meshio_surfaces_and_gmsh_tags(rooms):
    meshio = pytest.importorskip("meshio")
    assert volumes(tomomesh.mesh(rooms.surface().to_meshio())) == pytest.approx(volumes(rooms))
    rooms.write("a.msh", msh_version="2.2")
    assert areas(tomomesh.from_meshio(meshio.read("a.msh"))) == pytest.approx(areas(rooms))
    quads = [[0, 1, 3, 2], [4, 6, 7, 5], [0, 4, 5, 1], [2, 3, 7, 6], [0, 2, 6, 4], [1, 5, 7, 3]]
    cube = tomomesh.mesh(meshio.Mesh(CUBE_POINTS, {"quad": quads, "line": [[0, 1]]}))
    assert list(volumes(cube).values()) == pytest.approx([8])
    with pytest.raises(tomomesh.InputError, match="hexahedron"):
        tomomesh.mesh(meshio.Mesh(CUBE_POINTS, {"hexahedron": [range(8)]}))


def test_pyvista(rooms):
    pyvista = pytest.importorskip("pyvista")
    grid = rooms.to_pyvista().compute_cell_sizes()
    assert np.bincount(grid["region"], grid["Volume"]) == pytest.approx([0, 8, 8])
    assert grid["Area"].sum() == pytest.approx(44)
    for source in (grid, rooms.surface().to_pyvista()):
        assert list(volumes(tomomesh.mesh(source)).values()) == pytest.approx([8, 8])
    assert list(volumes(tomomesh.mesh(pyvista.Cube(x_length=3))).values()) == pytest.approx([3])
    with pytest.raises(TypeError, match="from_image"):
        tomomesh.mesh(pyvista.ImageData(dimensions=(3, 3, 3)))


@pytest.mark.parametrize("package", ["meshio", "pyvista"])
def test_fields_with_gaps_and_units_come_back(package):
    other = pytest.importorskip(package)
    cube = tomomesh.from_arrays(CUBE_POINTS, CUBE_TRIANGLES, unit="nm", fields={"own_distance": [np.nan, *range(7)]})
    measured = cube.mesh().thickness()
    measured.write("a.vtu")
    for theirs in getattr(measured, f"to_{package}")(), other.read("a.vtu"):
        back = getattr(tomomesh, f"from_{package}")(theirs)
        assert (back.unit, back.length_powers) == ("nm", {"thickness": 1})
        back.write("b.vtu", unit="um")
        assert np.nanmin(tomomesh.read("b.vtu").fields["thickness"]) == pytest.approx(0.002)
    back = getattr(tomomesh, f"from_{package}")(getattr(cube, f"to_{package}")())
    np.testing.assert_equal(back.fields["own_distance"], [np.nan, *range(7)])


def test_a_list_of_any_inputs_is_one_scene():
    near = tomomesh.from_arrays(CUBE_POINTS, CUBE_TRIANGLES)
    far = tomomesh.from_arrays(2 * CUBE_POINTS + 10, CUBE_TRIANGLES)
    near.write("near.vtp")
    far.write("far.vtp")
    for source in ([near, far], ["near.vtp", far], ["near.vtp", Path("far.vtp")],
                   tomomesh.read(["near.vtp", "far.vtp"]), tomomesh.read(Path().glob("near*"), "far.vtp")):
        assert sorted(volumes(tomomesh.mesh(source)).values()) == pytest.approx([8, 64])
    masks = [np.zeros((12, 12, 22), bool) for _ in range(2)]
    masks[0][1:11, 1:11, 1:11] = masks[1][1:11, 1:11, 11:21] = True
    assert list(volumes(tomomesh.mesh(masks, voxel_size=2)).values()) == pytest.approx([8000, 8000], rel=0.02)


def test_dolfinx_gets_the_tags(rooms):
    pytest.importorskip("dolfinx")
    domain, cells, facets = rooms.to_dolfinx()
    assert len(domain.geometry.x) == len(rooms.points)
    assert (sorted(cells.values), sorted(facets.values)) == (sorted(rooms.regions), sorted(rooms.markers))
    with pytest.raises(tomomesh.InputError, match="tetrahedra"):
        rooms.surface().to_dolfinx()


def test_the_example_solves_to_the_formula():
    pytest.importorskip("dolfinx")
    result = runpy.run_path(str(DOCS / "examples/labels_to_solution.py"))
    # A source of 1 in a ball of radius a, within one of radius b whose wall is held at 0.
    a, b = 10, 20
    assert result["mean"] == pytest.approx(2 * a**2 / 5 - a**3 / (3 * b), rel=0.03)


def test_nested_meshes_converge_at_second_order_and_adapting_saves_nine_tenths(monkeypatch):
    pytest.importorskip("dolfinx")
    monkeypatch.syspath_prepend(str(DOCS / "examples"))
    assert runpy.run_path(str(DOCS / "examples/convergence.py"))["orders"] == pytest.approx([2, 2], abs=0.15)
    result = runpy.run_path(str(DOCS / "examples/adapting.py"))
    assert result["error"] < result["uniform_error"]
    assert len(result["mesh"].tetrahedra) < len(result["uniform"].tetrahedra) / 10


def test_the_tortuosity_of_thin_gaps_is_near_the_root_of_three_halves():
    # Between convex cells, a third of a thin gap's area lies across the flux (Tao and Nicholson 2004).
    pytest.importorskip("dolfinx")
    example = runpy.run_path(str(DOCS / "examples/tortuosity.py"))
    assert example["measure"](example["small_foam"]())[1] == pytest.approx(1.5**0.5, rel=0.1)
    layers = np.broadcast_to(1 + np.arange(16)[:, None] // 8, (16, 16, 16))
    straight = tomomesh.mesh(layers, voxel_size=1, box="image", min_gap=2, numbering="emi")
    assert example["measure"](straight) == pytest.approx((2 / 16, 1), rel=0.01)


def test_a_refined_tetrahedron_knows_its_parent(rooms):
    np.testing.assert_array_equal(rooms.refine().parents, np.arange(8 * len(rooms.tetrahedra)) // 8)
    assert len(rooms.parents) == 0


@pytest.mark.parametrize("page", ["python.md", "gamer.md"])
def test_the_manual_runs(page):
    pytest.importorskip("meshio")
    command("sphere", "-o", "cell.obj")
    blocks = re.findall(r"(?ms)^```python\n(.*?)^```", (DOCS / page).read_text())
    exec("".join(block for block in blocks if "pygamer" not in block), {"labels": two_balls()})
    assert len(tomomesh.read("cell.xdmf").tetrahedra) > 0
