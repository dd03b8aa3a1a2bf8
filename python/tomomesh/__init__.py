"""Labelled tetrahedral meshes from segmentations.

    mesh = tomomesh.mesh(labels, voxel_size=(1.2, 1.2, 1.2), edge_length=8)
    tomomesh.read("cell.obj").smooth().mesh().write("cell.xdmf")
"""
from . import _core, _functions
from ._complex import Complex, Simplex
from ._errors import Error, InputError, InternalError, UsageError
from ._functions import *  # noqa: F403 (mesh, and the operations that need no input)
from ._mesh import Mesh, Note, Quality
from ._sources import from_arrays, from_image, from_meshio, from_pyvista, read, with_fields

__version__ = _core.version()
__all__ = ["Complex", "Error", "InputError", "InternalError", "Mesh", "Note", "Quality", "Simplex", "UsageError",
           "from_arrays", "from_image", "from_meshio", "from_pyvista", "limit_threads", "read", "with_fields"]
__all__ += _functions.__all__


def limit_threads(threads: int) -> None:
    """Limit all later work in this process to so many cores; 0 means all. Results do not depend on it."""
    _core.limit_threads(threads)


# Pickles and tracebacks are to hold the names that will stay.
for _name in __all__:
    globals()[_name].__module__ = __name__
