"""A mesh as a simplicial complex."""
from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import combinations
from typing import Any, SupportsIndex

from . import _options
from ._data import MeshData
from ._options import Selection


@dataclass(frozen=True, order=True)
class Simplex:
    """A vertex, edge, triangle or tetrahedron. Its name is its keys, rising."""

    name: tuple[int, ...]
    complex: Complex = field(compare=False, repr=False)

    def __iter__(self) -> Iterator[int]:
        return iter(self.name)

    @property
    def level(self) -> int:
        """From 1 for a vertex to 4 for a tetrahedron."""
        return len(self.name)

    @property
    def data(self) -> dict[str, Any]:
        """A vertex's position and fields, a triangle's marker and sides, or a tetrahedron's region.

        The sides are those of the triangle wound in the order of its name. An edge carries nothing.
        """
        mesh = self.complex.mesh
        if self.level == 1:
            (key,) = self.name
            fields = {name: float(values[key]) for name, values in mesh.fields.items()}
            return {"position": mesh.points[key], "fields": fields}
        found = mesh._model.find(self.name)
        if found is None:
            raise KeyError(self.name)
        region, marker, sides = found
        if self.level == 3:
            return {"marker": marker, "sides": tuple(sides)}
        return {"region": region} if self.level == 4 else {}

    def faces(self) -> list[Simplex]:
        """The simplices one level down."""
        return [Simplex(name, self.complex) for name in combinations(self.name, self.level - 1) if name]

    def cofaces(self) -> list[Simplex]:
        """The simplices one level up."""
        return [simplex for simplex in self.star() if simplex.level == self.level + 1]

    def star(self) -> list[Simplex]:
        return self.complex.star([self])

    def closure(self) -> list[Simplex]:
        return self.complex.closure([self])

    def link(self) -> list[Simplex]:
        return self.complex.link([self])


class Complex:
    """The simplices of a mesh. A vertex's key is its row in the mesh's points.

    `complex[3, 8, 12]` is a triangle and `complex[3]` a vertex. Any list of simplices is a selection.
    """

    def __init__(self, mesh: MeshData) -> None:
        self.mesh = mesh

    def __contains__(self, simplex: SupportsIndex | Iterable[SupportsIndex]) -> bool:
        keys = _options.keys_of(simplex)
        return all(0 <= key < _options.KEY_LIMIT for key in keys) and self.mesh._model.find(keys) is not None

    def __getitem__(self, simplex: SupportsIndex | Iterable[SupportsIndex]) -> Simplex:
        keys = _options.keys_of(simplex)
        if keys not in self:
            raise KeyError(tuple(keys))
        return Simplex(tuple(sorted(keys)), self)

    def __iter__(self) -> Iterator[Simplex]:
        return (simplex for level in (1, 2, 3, 4) for simplex in self.simplices(level))

    def simplices(self, level: int) -> list[Simplex]:
        """All of a level, from 1 for vertices to 4 for tetrahedra."""
        return self._wrap(self.mesh._model.simplices(max(level, 0)))

    def star(self, simplices: Selection) -> list[Simplex]:
        """The given simplices, and every simplex that has one of them as a face."""
        return self._wrap(self.mesh._model.star(_options.simplices(simplices)))

    def closure(self, simplices: Selection) -> list[Simplex]:
        """The given simplices and all their faces."""
        return self._wrap(self.mesh._model.closure(_options.simplices(simplices)))

    def link(self, simplices: Selection) -> list[Simplex]:
        """The closure of the star, less the star of the closure."""
        return self._wrap(self.mesh._model.link(_options.simplices(simplices)))

    def select_region(self, region: str | int) -> list[Simplex]:
        """A region's tetrahedra or, on a surface, its walls; by name or number."""
        return self._wrap(self.mesh._model.select_region(str(region)))

    def select_marker(self, marker: str | int) -> list[Simplex]:
        """A marker's triangles, by name or number."""
        return self._wrap(self.mesh._model.select_marker(str(marker)))

    def _wrap(self, names: list[list[int]]) -> list[Simplex]:
        return [Simplex(tuple(name), self) for name in names]
