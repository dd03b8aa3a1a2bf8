"""A default mesh gives the diffusion resistance of a neck within 5%."""
import numpy as np
import pytest
from scipy.sparse import coo_matrix
from scipy.sparse.linalg import spsolve
from shapes import tetrahedron_volumes

import tomomesh

AROUND = 32
REACH = 14  # of the two funnels, in focal radii


def hourglass(opening):
    """A hyperboloid of one sheet, closed by two caps on a confocal spheroid. In oblate spheroidal
    coordinates its wall is cos(angle) = const, and the concentration in it follows atan(xi)."""
    cap = np.linspace(0, opening, 13)[1:-1]
    along = np.sinh(np.linspace(-1, 1, 41) * np.arcsinh(REACH))
    xi = np.concatenate([np.full(len(cap), -REACH), along, np.full(len(cap), REACH)])
    angle = np.concatenate([cap, np.full(len(along), opening), cap[::-1]])
    turn = 2 * np.pi * np.arange(AROUND) / AROUND
    radius = (np.hypot(1, xi) * np.sin(angle))[:, None]
    rings = np.stack([radius * np.cos(turn), radius * np.sin(turn), (xi * np.cos(angle))[:, None] + 0 * turn], 2)
    here = np.arange(rings.size // 3).reshape(-1, AROUND)
    beside = np.roll(here, -1, 1)
    poles = np.full(AROUND, here.size)
    strips = [(here[:-1], beside[:-1], beside[1:]), (here[:-1], beside[1:], here[1:]),
              (poles, beside[0], here[0]), (poles + 1, here[-1], beside[-1])]
    return tomomesh.from_arrays([*rings.reshape(-1, 3), [0, 0, -REACH], [0, 0, REACH]],
                                np.concatenate([np.stack(strip, -1).reshape(-1, 3) for strip in strips]))


def resistance(mesh):
    """Between the two caps, by linear elements."""
    points, tets = mesh.points, mesh.tetrahedra
    slopes = np.linalg.inv(points[tets[:, 1:]] - points[tets[:, :1]]).transpose(0, 2, 1)
    slopes = np.concatenate([-slopes.sum(1, keepdims=True), slopes], 1)
    entries = np.einsum("t,tik,tjk->tij", tetrahedron_volumes(mesh), slopes, slopes)
    stiffness = coo_matrix((entries.ravel(), (np.repeat(tets, 4, 1).ravel(), np.tile(tets, 4).ravel()))).tocsr()
    free = np.linalg.norm(points, axis=1) < 0.97 * REACH
    values = np.where(free, 0, np.sign(points[:, 2]) / 2)
    values[free] = spsolve(stiffness[free][:, free], -(stiffness @ values)[free])
    return 1 / (values @ stiffness @ values)


@pytest.mark.parametrize("degrees", [20, 30, 40])
def test_the_resistance_of_a_hyperboloid(degrees):
    opening = np.radians(degrees)
    exact = np.arctan(REACH) / (np.pi * (1 - np.cos(opening)))
    assert resistance(hourglass(opening).mesh()) == pytest.approx(exact, rel=0.05)
