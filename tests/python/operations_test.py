"""The operations as methods, and that they do what the command line does."""
import ast
import inspect
import json
import pickle
import re
from pathlib import Path

import numpy as np
import pytest
from shapes import CUBE_POINTS, CUBE_TRIANGLES, areas, assert_same, command, tetrahedron_volumes, two_balls, volumes

import tomomesh


def test_each_subcommand_is_there_with_its_options_help_and_stub():
    names = re.findall(r"(?m)^  ([a-z-]+)  ", command("--help").partition("Single operations")[2])
    assert len(names) > 15
    stubs = {node.name: node for path in Path(tomomesh.__file__).parent.glob("_[mf]*.pyi")
             for node in ast.walk(ast.parse(path.read_text())) if isinstance(node, ast.FunctionDef)}
    for name in names:
        method = name.replace("-", "_")
        function = getattr(tomomesh.Mesh, method, None) or getattr(tomomesh, method)
        assert method not in vars(tomomesh.Mesh), "an attribute hides this operation"
        keywords = [key for key in inspect.signature(function).parameters if key != "self"]
        assert keywords == [argument.arg for argument in stubs[method].args.kwonlyargs]
        text = " ".join(command(name, "--help").split())
        assert function.__doc__.splitlines()[0] in text
        for keyword in set(keywords) - {"selection", "progress"}:
            assert f"--{keyword.strip('_').replace('_', '-')}" in text and f"{keyword}: " in function.__doc__


def test_a_chain_gives_the_bytes_of_the_command_line():
    command("sphere", "--radius", 3, "-o", "ball.obj")
    command("smooth", "ball.obj", "--max-iter", 2, "-o", "a.tomomesh")
    command("decimate", "a.tomomesh", "--ratio", 0.4, "-o", "b.tomomesh")
    command("mesh", "b.tomomesh", "-o", "theirs.vtu")
    coarse = tomomesh.read("ball.obj").smooth(max_iter=2).decimate(ratio=0.4)
    coarse.write("ours.tomomesh")
    for mesh in (coarse.mesh(), tomomesh.mesh("b.tomomesh"), tomomesh.read("ball.obj").run(coarse.report()).mesh()):
        mesh.write(Path("ours.vtu"))
        assert Path("ours.vtu").read_bytes() == Path("theirs.vtu").read_bytes()
    assert Path("ours.tomomesh").read_bytes() == Path("b.tomomesh").read_bytes()


def test_membranes_in_an_array_give_the_mesh_of_the_command_line():
    z, y, x = np.ogrid[:16, :40, :40]
    radius = np.sqrt((x - 19.5) ** 2 + (y - 19.5) ** 2 + (z - 7.5) ** 2)
    labels = ((abs(radius - 16) < 1) + 2 * (abs(radius - 9.5) < 1)).astype(np.uint8)
    header = "NRRD0004\ntype: uint8\ndimension: 3\nsizes: 40 40 16\nspacings: 1.2 1.2 1.2\nencoding: raw\n\n"
    Path("image.nrrd").write_bytes(header.encode() + labels.tobytes())
    command("mesh", "image.nrrd", "--membranes", "1,2", "--edge-length", 4, "-o", "theirs.vtu")
    mesh = tomomesh.mesh(labels, voxel_size=(1.2, 1.2, 1.2), membranes=[1, 2], edge_length=4)
    mesh.write("ours.vtu")
    assert len(volumes(mesh)) == 2
    assert Path("ours.vtu").read_bytes() == Path("theirs.vtu").read_bytes()


def test_lists_and_dictionaries_as_options(rooms):
    image = tomomesh.from_image(two_balls())
    assert len(image.extract(merge=[1, 2]).region_names) == 1
    assert len(image.extract(merge=[[1], [2]]).region_names) == 2
    assert list(image.extract(labels=np.int64(2)).region_names) == [2]
    assert volumes(rooms.mesh(hole="left")) == pytest.approx({"right": 8})
    fine = rooms.mesh(max_volume={"left": 0.01})
    assert tetrahedron_volumes(fine)[fine.regions == 1].max() <= 0.01 < tetrahedron_volumes(fine).max()
    assert sum(volumes(rooms.mesh(box=(-1, -1, -1, 5, 3, 3))).values()) == pytest.approx(6 * 4 * 4)


def test_an_option_that_comes_too_late_is_noted():
    late = tomomesh.from_image(two_balls()).extract().mesh(labels=[2])
    assert [note.message.split()[0] for note in late.notes if note.kind == "option_ignored"] == ["--labels"]


@pytest.mark.parametrize("options, error, words", [
    ({"edge_length": -1}, tomomesh.UsageError, "edge-length needs a number above 0"),
    ({"edge_length": np.nan}, tomomesh.UsageError, "edge-length"),
    ({"edge_length": "8"}, TypeError, "edge_length needs a number"),
    ({"edge_lenght": 8}, TypeError, "edge_lenght"),
    ({"order": 1.5}, tomomesh.UsageError, "whole number"),
    ({"rebuild": "no"}, TypeError, "True or False"),
    ({"open": "lid"}, tomomesh.UsageError, "one of auto"),
    ({"hole": "attic"}, tomomesh.InputError, "attic")])
def test_a_bad_option_raises(rooms, options, error, words):
    with pytest.raises(error, match=words):
        rooms.mesh(**options)


def test_a_length_may_have_a_unit():
    cube = tomomesh.cube(side="2nm").transform(translate="30,0,0 angstrom")
    assert (cube.unit, list(cube.points.max(axis=0))) == ("nm", [4, 1, 1])


def test_notes_figures_and_errors_are_data():
    lidless = tomomesh.from_arrays(CUBE_POINTS, CUBE_TRIANGLES[:10])
    assert [defect.kind for defect in lidless.defects()] == ["hole"]
    mesh = lidless.mesh(tolerance=0.125)
    (note,) = mesh.notes
    assert (note.kind, note.position[2]) == ("hole_capped", 2)
    assert mesh.figures["tolerance"] == 0.125
    assert mesh.report()["regions"][0]["volume"] == pytest.approx(8)
    assert "Remeshing" in [row["stage"] for row in mesh.report()["stages"]]
    assert mesh.write("a.stl")[0].kind == "tetrahedra_not_written"

    ball = tomomesh.sphere()
    with pytest.raises(tomomesh.InputError, match="step 1 .*hand selection") as caught:
        ball.run(lidless.paint(name="door", selection=[CUBE_TRIANGLES[2]]).report())
    assert pickle.loads(pickle.dumps(caught.value)).position == (2, 0, 0)


def test_a_selection_is_painted_and_the_command_line_replays_it(rooms):
    floor = rooms.triangles[(rooms.points[rooms.triangles][:, :, 2] < 1e-9).all(axis=1)]
    painted = rooms.paint(name="floor", selection=floor)
    assert areas(painted)["floor"] == pytest.approx(8) and "floor" not in areas(rooms)
    rooms.write("rooms.tomomesh")
    Path("paint.json").write_text(json.dumps({"format_version": 1, "steps": painted.report()["steps"][-1:]}))
    command("run", "paint.json", "rooms.tomomesh", "-o", "painted.tomomesh")
    assert_same(tomomesh.read("painted.tomomesh"), painted)


def test_smoothing_moves_only_the_selection_even_after_vertices_have_gone():
    ball = tomomesh.sphere().decimate(ratio=0.5)
    upper = ball.points[:, 2] > 0
    moved = (ball.smooth(selection=np.flatnonzero(upper)).points != ball.points).any(axis=1)
    assert moved[upper].any() and not moved[~upper].any()
    for selection in ([], [10**6], [-1], [[0, 0]], [[]], [[0, 1, 2, 3, 4]]):
        with pytest.raises(tomomesh.InputError, match="empty|no simplex"):
            ball.smooth(selection=selection)
    with pytest.raises(TypeError, match="indices"):
        ball.smooth(selection=upper)


def test_the_summary_keeps_names_as_text(rooms):
    mesh = rooms.rename(region="left", to="<script>&")
    assert "&lt;script&gt;&amp;" in mesh._repr_html_() and "<script>" not in mesh._repr_html_()
    assert f"2 regions, {len(mesh.triangles):,} triangles, {len(mesh.tetrahedra):,} tetrahedra" in repr(mesh)
    assert "labels" in repr(tomomesh.from_image(two_balls()))


def test_the_project_of_the_first_release_opens():
    assert volumes(tomomesh.read(Path(__file__).parents[1] / "release_1_0_0/room.tomomesh")) == pytest.approx({"room": 8})
