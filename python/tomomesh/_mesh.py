"""The Mesh."""
from __future__ import annotations

import json
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any, Literal, NamedTuple

from . import _core, _export, _options, _summary
from ._complex import Complex
from ._data import MeshData
from ._errors import InputError
from ._methods import Operations
from ._options import FilePath
from ._progress import Progress, attend


class Note(NamedTuple):
    """Something that was found, repaired, assumed or left out."""

    kind: str  # a stable word, such as "hole_capped"
    message: str
    position: tuple[float, ...] | None


class Quality(NamedTuple):
    """The dihedral angles of the tetrahedra or, if there are none, the angles of the triangles, in degrees."""

    elements: int
    poor: int  # with a dihedral angle under 18, or an angle under 30
    min_angle: float
    max_angle: float
    worst_position: tuple[float, ...]


def notes_of(rows: list[_core.NoteRow]) -> list[Note]:
    return [Note(kind, message, None if place is None else tuple(place)) for kind, message, place in rows]


class Mesh(MeshData, Operations["Mesh"]):
    """A segmentation, a surface or a tetrahedral mesh, with the steps that made it.

    A Mesh never changes: each operation returns a new Mesh. The arrays are read-only, and hold the
    tetrahedra with their marked faces or, if there are none, the surface.
    """

    def __init__(self, model: _core.Model) -> None:
        if not isinstance(model, _core.Model):
            raise TypeError("a Mesh comes from read, from_image, from_arrays or mesh")
        self._model = model

    def __getstate__(self) -> bytes:
        return self._model.to_bytes()

    def __setstate__(self, project: bytes) -> None:
        self._model = _core.Model.from_bytes(project)

    def __repr__(self) -> str:
        return _summary.line(self.report())

    def _repr_html_(self) -> str:
        return _summary.table(self.report())

    def _apply(self, operation: str, options: _options.Options, selection: _options.Selection | None,
               progress: Progress) -> Mesh:
        chosen = None if selection is None else _options.simplices(selection)
        return Mesh(attend(lambda control: self._model.apply(operation, options, chosen, control), progress))

    @property
    def notes(self) -> list[Note]:
        """From reading, and from each operation since."""
        return notes_of(self._model.notes())

    @property
    def figures(self) -> dict[str, float]:
        """What the operations measured. The latest of a name counts."""
        return self._model.figures()

    @property
    def quality(self) -> Quality:
        elements, poor, min_angle, max_angle, place = self._model.quality()
        return Quality(elements, poor, min_angle, max_angle, tuple(place))

    @property
    def complex(self) -> Complex:
        """The simplices by key, with their star, closure, link and data."""
        return Complex(self)

    def defects(self, *, progress: Progress = True) -> list[Note]:
        """Look for crossings, holes and the like."""
        return notes_of(attend(self._model.defects, progress))

    def report(self) -> dict[str, Any]:
        """The steps so far, what they found and what came out, as in --report. It is a recipe too."""
        report: dict[str, Any] = json.loads(self._model.report())
        return report

    def run(self, recipe: FilePath | Mapping[str, Any], *, progress: Progress = True) -> Mesh:
        """Replay a recipe or a report, given as a file or as a dictionary."""
        try:
            text = json.dumps(dict(recipe)).encode() if isinstance(recipe, Mapping) else Path(recipe).read_bytes()
        except OSError as error:
            raise InputError(f"{recipe}: cannot be opened: {error.strerror}") from None
        return Mesh(attend(lambda control: self._model.run(text, control), progress))

    def write(self, path: FilePath, *, solver: str | None = None, unit: str | None = None, input_unit: str | None = None,
              msh_version: Literal["4.1", "2.2"] | None = None, progress: Progress = True) -> list[Note]:
        """Write a mesh or a .tomomesh project, and return what its format could not hold.

        Args:
            path: Its extension gives the format.
            solver: Write what this solver needs, as --for does. The last note has the lines that load the file.
            unit: Convert the file to this unit.
            input_unit: Take the mesh's lengths to be in this unit.
            msh_version: Write a Gmsh file in this version.
        """
        name = path_bytes(path)
        options = [*_options.text("for", solver), *_options.text("unit", unit),
                   *_options.text("input-unit", input_unit), *_options.text("msh-version", msh_version)]
        return notes_of(attend(lambda control: self._model.write(name, options, control), progress))

    def to_meshio(self) -> Any:
        """A meshio.Mesh with the cell data "region" and "marker", and for a surface "back" and "front"."""
        return _export.to_meshio(self)

    def to_pyvista(self) -> Any:
        """A pyvista.UnstructuredGrid with the same data as to_meshio gives."""
        return _export.to_pyvista(self)

    def to_dolfinx(self, comm: Any = None) -> tuple[Any, Any, Any]:
        """DOLFINx's mesh, cell tags and facet tags, on this communicator or on MPI.COMM_WORLD.

        With several ranks, all must call it and share their working folder. The first one's mesh counts.
        """
        return _export.to_dolfinx(self, self.write, comm)


def path_bytes(path: FilePath) -> bytes:
    name = os.fsencode(path)
    if b"\0" in name:
        raise InputError(f"{path!r}: a file's name cannot hold a null character")
    return name
