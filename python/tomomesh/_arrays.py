"""NumPy's arrays to and from the library's bytes."""
from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import InputError

# Each array's type, and the shape of one of its rows.
LAYOUTS: dict[str, tuple[str, tuple[int, ...]]] = {
    "points": ("float64", (3,)),
    "tetrahedra": ("int32", (4,)),
    "regions": ("int32", ()),
    "triangles": ("int32", (3,)),
    "markers": ("int32", ()),
    "sides": ("int32", (2,)),
    "tetrahedron_edge_nodes": ("int32", (6,)),
    "triangle_edge_nodes": ("int32", (3,)),
    "a field": ("float64", ()),
}
TAGS = ("regions", "markers", "sides")  # these may be negative, and are then renumbered

# In the order of the library's ImageView::Type.
VOXEL_TYPES = ["int8", "uint8", "int16", "uint16", "int32", "uint32", "int64", "uint64", "float32", "float64"]


def unpacked(name: str, raw: bytes) -> NDArray[Any]:
    dtype, row = LAYOUTS[name]
    return np.frombuffer(raw, dtype).reshape(-1, *row)


def as_array(name: str, values: ArrayLike) -> NDArray[Any]:
    try:
        return np.asarray(values)
    except ValueError as error:
        raise InputError(f"{name} is no array: {error}") from None


def packed(name: str, values: ArrayLike | None) -> bytes:
    dtype, row = LAYOUTS[name]
    array = as_array(name, [] if values is None else values)
    if array.shape == (0,):
        return b""
    whole = dtype == "int32"
    if array.dtype.kind not in ("iu" if whole else "iuf"):
        raise TypeError(f"{name} needs {'whole' if whole else 'real'} numbers, not {array.dtype}")
    if array.ndim == 0 or array.shape[1:] != row:
        raise InputError(f"{name} needs the shape (n,{''.join(f' {side}' for side in row)}), not {array.shape}")
    if whole and array.size:
        limits = np.iinfo(np.int32)
        for value in (int(array.min()), int(array.max())):
            if not (limits.min if name in TAGS else 0) <= value <= limits.max:
                raise InputError(f"{name} holds {value}, which is out of range")
    return array.astype(dtype, copy=False).tobytes()


def voxels_of(image: ArrayLike) -> NDArray[Any]:
    """The image without a copy, unless the library lacks the type of its voxels."""
    array = as_array("an image", image)
    if array.dtype.kind not in "biuf":
        raise TypeError(f"an image needs whole or real numbers, not {array.dtype}")
    if array.ndim != 3:
        raise InputError(f"an image needs the three axes z, y and x, not the shape {array.shape}")
    if array.dtype.kind == "b":
        return array.view(np.uint8)
    return array.astype(array.dtype.name if array.dtype.name in VOXEL_TYPES else "float64", copy=False)


def triple(name: str, values: ArrayLike) -> list[float]:
    """One number stands for three."""
    array = as_array(name, values)
    if array.dtype.kind not in "iuf" or array.shape not in ((), (1,), (3,)):
        raise TypeError(f"{name} needs one number, or three for x, y and z, not {values!r:.60}")
    return [float(value) for value in np.broadcast_to(array, 3)]
