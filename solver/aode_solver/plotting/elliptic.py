"""Jacobi's and Weierstrass's elliptic functions on complex arrays (DLMF 22.7(i) and 23.6(ii))."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

# Each of Landen's transformations squares the modulus in the end.
_DESCENTS = 12


def jacobi(z: NDArray[Any], m: NDArray[Any]) -> tuple[NDArray[Any], ...]:
    """Return sn, cn, dn and am, by descending to the modulus 0 of the sine and the cosine."""
    rotates = m.real < 1
    complement = np.where(m == 1, 1e-14, np.sqrt(1 - m + 0j))
    moduli = []
    for _ in range(_DESCENTS):
        moduli.append(k := m / (1 + complement) ** 2)
        z, m, complement = z / (1 + k), k**2, 2 * np.sqrt(complement) / (1 + complement)
    sn, cn, dn = np.sin(z), np.cos(z), np.ones_like(z)
    for k in reversed(moduli):
        below = 1 + k * sn**2
        sn, cn, dn = (1 + k) * sn / below, cn * dn / below, (2 - below) / below
    turns = np.where(rotates, np.round(z.real / np.pi), 0)
    return sn, cn, dn, np.pi * turns + 2 * np.arctan(sn / (1 - 2 * (turns % 2) + cn))


def weierstrass(z: NDArray[Any], g2: NDArray[Any], g3: NDArray[Any]) -> tuple[NDArray[Any], ...]:
    """Return the function and its derivative."""
    g2, g3 = np.broadcast_arrays(g2, g3)
    companion = np.zeros((*g2.shape, 3, 3), dtype=complex)
    companion[..., [1, 2], [0, 1]] = 1
    companion[..., 0, 2], companion[..., 1, 2] = g3 / 4, g2 / 4
    roots = np.sort(np.linalg.eigvals(np.nan_to_num(companion, posinf=0, neginf=0)))
    e3, e2, e1 = np.moveaxis(roots, -1, 0)
    gap = np.where(e1 == e3, 1e-30, e1 - e3) + 0 * (g2 + g3)  # NaN stays NaN
    k = np.sqrt(gap)
    sn, cn, dn, _ = jacobi(k * z, (e2 - e3) / gap)
    return e3 + (k / sn) ** 2, -2 * (k / sn) ** 3 * cn * dn
