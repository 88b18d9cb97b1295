"""The theory of Moore and Newman (2000), in the paper's order and with its equation numbers.

Cluster counts are per site, N_i / L. The three threshold functions check their arguments; the
other formulas expect probabilities, and z and w, in [0, 1].
"""

import math
from collections.abc import Callable
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import brentq

from swperc.model import limits

Array = NDArray[np.float64]


def shortcut_probability(k: int, phi: float, sites: int) -> float:
    """Eq. (1): ψ, the chance that a shortcut joins two given sites."""
    return -math.expm1(k * phi * sites * math.log1p(-2 / sites**2))


def shortcut_probability_large_ring(k: int, phi: float, sites: int) -> float:
    """Eq. (1), right-hand side: ψ for large L."""
    return 2 * k * phi / sites


def site_link_and_gap(k: int, p: float) -> tuple[float, float]:
    """q = 1 − (1 − p)^k of Eq. (3), and 1 − q, each to full relative precision."""
    log_gap = k * math.log1p(-p) if p < 1 else -math.inf
    return -math.expm1(log_gap), math.exp(log_gap)


def site_cluster_counts(k: int, p: float, largest: int) -> Array:
    """Eqs. (2) and (3): N_i / L for i = 1 .. largest, site percolation."""
    q, gap = site_link_and_gap(k, p)
    return gap**2 * p * q ** np.arange(largest, dtype=float)


def transition_matrix(counts: Array, psi: float, sites: int) -> Array:
    """Eq. (5): the matrix M that drives Eq. (4), from N_i / L for i = 1, 2, ..."""
    size = np.arange(1, len(counts) + 1)
    return sites * counts[:, None] * -np.expm1(np.outer(size, size) * math.log1p(-psi))


def transition_matrix_large_ring(counts: Array, psi: float, sites: int) -> Array:
    """Eq. (6): M for large L, an outer product."""
    size = np.arange(1, len(counts) + 1)
    return np.outer(size * psi * sites * counts, size)


def eigenvalue(counts: Array, psi: float, sites: int) -> float:
    """Eq. (8): λ, which solves Eq. (7). With bond percolation, pass ψ · p_bond."""
    size = np.arange(1, len(counts) + 1)
    return float(psi * sites * (size**2 @ counts))


def eigenvalue_k1(phi: float, p: float) -> float:
    """Eqs. (9) and (27): λ for k = 1, with p = p_site · p_bond."""
    return 2 * phi * p * (1 + p) / (1 - p) if p < 1 else math.inf


def critical_phi_k1(p: float) -> float:
    """Eq. (10): the φ whose threshold is p, for k = 1."""
    return (1 - p) / (2 * p * (1 + p)) if p > 0 else math.inf


def threshold_k1(phi: float) -> float:
    """Eq. (11): the critical p_site · p_bond for k = 1, be it site, bond or site-bond."""
    phi = limits.check_phi(phi)
    # The printed numerator cancels at small φ, so the root is moved to the denominator.
    return 2 / (math.sqrt(4 * phi**2 + 12 * phi + 1) + 2 * phi + 1)


def site_eigenvalue(k: int, phi: float, p: float) -> float:
    """Eq. (12): λ for site percolation; infinite where local clusters have no end."""
    q, gap = site_link_and_gap(k, p)
    return 2 * k * phi * p * (1 + q) / gap if gap > 0 else math.inf


def site_critical_phi(k: int, p: float) -> float:
    """Eq. (13): the φ whose site threshold is p."""
    q, gap = site_link_and_gap(k, p)
    return gap / (2 * k * p * (1 + q)) if p > 0 else math.inf


def site_threshold(k: int, phi: float) -> float:
    """Eq. (13), solved for p_c."""
    k, phi = limits.check_k(k, limits.MAX_K_CLOSED_FORM), limits.check_phi(phi)
    if phi == 0:
        return 1.0

    # As a function of v = −ln(1 − q), ln λ neither overflows nor cancels, whatever k and φ are.
    def log_eigenvalue(v: float) -> float:
        p, q = -math.expm1(-v / k), -math.expm1(-v)
        return math.log(phi) + math.log(2 * k * p * (1 + q)) + v

    return -math.expm1(-_root(log_eigenvalue, 0.1 / (1 + phi), 800) / k)


def bond_cluster_counts_k1(p: float, largest: int) -> Array:
    """Eq. (14): N_i / L for bond percolation with k = 1."""
    return (1 - p) ** 2 * p ** np.arange(largest, dtype=float)


def h_joined(p: float, z: float) -> float:
    """H(z), solved from Eqs. (17) and (18): the last two sites share a cluster (bond, k = 2)."""
    exact_p, exact_z = Fraction(p), Fraction(z)
    return float(_h_newest(exact_p, exact_z) - _h_apart(exact_p, exact_z, Fraction(1)))


def h_apart(p: float, z: float, w: float) -> float:
    """H(z, w), solved from Eqs. (17) and (18): the last two sites lie in different clusters."""
    return float(_h_apart(Fraction(p), Fraction(z), Fraction(w)))


def _h_apart(p: Fraction, z: Fraction, w: Fraction) -> Fraction:
    """Eq. (17), substituted into itself once to remove H(w, z)."""
    t = p * (1 - p)
    return z * (1 - p) ** 2 * (_h_newest(p, w) + t * w * _h_newest(p, z)) / (1 - t**2 * z * w)


def _h_newest(p: Fraction, z: Fraction) -> Fraction:
    """H(z) + H(z, 1): Eq. (18) is linear in this sum once `_h_apart` is substituted."""
    if z == 1:
        return Fraction(1)  # the normalisation H(1) + H(1, 1) = 1
    t = p * (1 - p)
    fed = z * (1 - p) ** 2 * (1 - z * p) / (1 - t**2 * z)
    return fed / (1 - z * p * (2 - p) - (z * t) ** 2 / (1 - t * z) - t * fed)


def bond_generating_function_k2(p: float, z: float) -> float:
    """Eq. (20): G(z) = Σ N_i z^i / L for bond percolation with k = 2.

    It equals (1 − p)² [(1 − p) H(z) + H(z, 1)]. The printed Eq. (19) lacks the inner factor 1 − p:
    a cluster that holds both of the last two sites ends only if three bonds are empty.
    """
    return float(_generating_function_k2(Fraction(p), Fraction(z))) if p < 1 else 0.0


def _generating_function_k2(p: Fraction, z: Fraction) -> Fraction:
    # In fractions, because the denominator as printed cancels down to (1 − p)³ at z = 1.
    numerator = z * (1 - p) ** 4 * (1 - 2 * p * z + p**3 * (1 - z) * z + p**2 * z**2)
    return numerator / (
        1
        - 4 * p * z
        + p**5 * (2 - 3 * z) * z**2
        - p**6 * (1 - z) * z**2
        + p**4 * z**2 * (1 + 3 * z)
        + p**2 * z * (4 + 3 * z)
        - p**3 * z * (1 + 5 * z + z**2)
    )


def bond_first_counts_k2(p: float) -> tuple[float, float, float]:
    """Eqs. (21) to (23): N_1 / L, N_2 / L and N_3 / L for bond percolation with k = 2."""
    return (1 - p) ** 4, 2 * p * (1 - p) ** 6, p**2 * (1 - p) ** 6 * (6 - 8 * p + 3 * p**2)


def bond_eigenvalue_k2(phi: float, p: float) -> float:
    """Eq. (24) for k = 2, with the derivatives of G carried out."""
    return phi * _bond_polynomial_k2(p) / ((1 - p) ** 3 * (1 - p + p**2)) if p < 1 else math.inf


def bond_critical_phi_k2(p: float) -> float:
    """Eq. (25): the φ whose bond threshold is p, for k = 2."""
    return (1 - p) ** 3 * (1 - p + p**2) / _bond_polynomial_k2(p) if p > 0 else math.inf


def _bond_polynomial_k2(p: float) -> float:
    return 4 * p * (1 + 3 * p**2 - 3 * p**3 - 2 * p**4 + 5 * p**5 - 2 * p**6)


def bond_threshold_k2(phi: float) -> float:
    """Eq. (25), solved for p_c."""
    phi = limits.check_phi(phi)
    # The cube root turns the triple root at p = 1, φ = 0 into a simple one.
    return _root(lambda p: math.cbrt(phi * _bond_polynomial_k2(p) / (1 - p + p**2)) - (1 - p), 0, 1)


def site_bond_cluster_counts_k1(p_site: float, p_bond: float, largest: int) -> Array:
    """Eq. (26): N_i / L for site-bond percolation with k = 1."""
    p = p_site * p_bond
    return site_bond_gap_k1(p_site, p_bond) ** 2 * p_site * p ** np.arange(largest, dtype=float)


def site_bond_gap_k1(p_site: float, p_bond: float) -> float:
    """1 − p_site · p_bond of Eq. (26), without cancellation."""
    return (1 - p_site) + p_site * (1 - p_bond)


def _root(function: Callable[[float], float], low: float, high: float) -> float:
    """The root to the last few bits, however small it is."""
    return float(brentq(function, low, high, xtol=1e-300, maxiter=500))
