"""The arrays and names of a Mesh, which are all that its complex and its conversions need."""
from __future__ import annotations

from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _arrays, _core


class MeshData:
    _model: _core.Model

    @cached_property
    def _raw(self) -> tuple[dict[str, bytes], dict[int, str], dict[int, str], str]:
        return self._model.arrays()

    @cached_property
    def _raw_data(self) -> tuple[bytes, dict[str, bytes], bytes]:
        return self._model.data()

    def _array(self, name: str) -> NDArray[Any]:
        return _arrays.unpacked(name, self._raw[0][name])

    @property
    def points(self) -> NDArray[np.float64]:
        """Rows of x, y, z. Cells hold their indices."""
        return self._array("points")

    @property
    def tetrahedra(self) -> NDArray[np.int32]:
        """Rows of four corners, positively oriented."""
        return self._array("tetrahedra")

    @property
    def regions(self) -> NDArray[np.int32]:
        """The region of each tetrahedron."""
        return self._array("regions")

    @property
    def triangles(self) -> NDArray[np.int32]:
        """Rows of three corners."""
        return self._array("triangles")

    @property
    def markers(self) -> NDArray[np.int32]:
        """The marker of each triangle; 0 for none."""
        return self._array("markers")

    @property
    def sides(self) -> NDArray[np.int32]:
        """For each triangle, the region behind it and the one that its normal points into; 0 is outside."""
        return _arrays.unpacked("sides", self._raw_data[0])

    @property
    def parents(self) -> NDArray[np.int32]:
        """Straight after refine, the row that each tetrahedron's parent had. Otherwise empty."""
        return _arrays.unpacked("regions", self._raw_data[2])

    @property
    def tetrahedron_edge_nodes(self) -> NDArray[np.int32]:
        """In second order, the points on the edges 01, 12, 02, 03, 13 and 23. Otherwise empty."""
        return self._array("tetrahedron_edge_nodes")

    @property
    def triangle_edge_nodes(self) -> NDArray[np.int32]:
        """In second order, the points on the edges 01, 12 and 20. Otherwise empty."""
        return self._array("triangle_edge_nodes")

    @property
    def fields(self) -> dict[str, NDArray[np.float64]]:
        """Values at the points, such as curvature, by name."""
        return {name: _arrays.unpacked("a field", raw) for name, raw in self._raw_data[1].items()}

    @property
    def length_powers(self) -> dict[str, int]:
        """The power of length that each measured field is in. Only these fields are scaled with the mesh."""
        return self._model.length_powers()

    @property
    def region_names(self) -> dict[int, str]:
        return dict(self._raw[1])

    @property
    def marker_names(self) -> dict[int, str]:
        return dict(self._raw[2])

    @property
    def unit(self) -> str:
        """The unit of length; empty if the input does not say."""
        return self._raw[3]
