"""The paper's formulas against each other and against high-precision arithmetic."""

import math
from fractions import Fraction

import mpmath
import numpy as np
import pytest

from swperc.theory import closed_forms as paper

PHIS = [1e-8, 1e-4, 0.01, 1, 100]
SITES = 10**6


def close(value, rel=1e-12):
    return pytest.approx(value, rel=rel, abs=0)


def precise_root(critical_phi, phi):
    """Bisection of a falling φ(p) in 60 digits."""
    with mpmath.workdps(60):
        low, high = mpmath.mpf(0), mpmath.mpf(1)
        for _ in range(150):
            middle = (low + high) / 2
            low, high = (middle, high) if critical_phi(middle) > phi else (low, middle)
        return float(low)


@pytest.mark.parametrize("sites", [24, 10**6, 10**9])
def test_shortcut_probability(sites):
    with mpmath.workdps(60):
        expected = 1 - (1 - mpmath.mpf(2) / sites**2) ** (3 * mpmath.mpf(0.25) * sites)
    psi = paper.shortcut_probability(3, 0.25, sites)
    assert psi == close(float(expected), 1e-14)
    assert paper.shortcut_probability_large_ring(3, 0.25, sites) == close(psi, 1 / sites)


@pytest.mark.parametrize("k", [1, 2, 5])
def test_matrix_has_eigenvalue_one_at_the_site_threshold(k):
    p = paper.site_threshold(k, 0.3)
    counts = paper.site_cluster_counts(k, p, 150)
    psi = paper.shortcut_probability_large_ring(k, 0.3, SITES)
    assert counts @ np.arange(1, 151) == close(p)
    assert paper.eigenvalue(counts, psi, SITES) == close(1)
    outer = paper.transition_matrix_large_ring(counts, psi, SITES)
    assert np.linalg.eigvals(outer).real.max() == close(1)
    finite = paper.transition_matrix(counts, psi, SITES)
    assert 1 - 1e-4 < np.linalg.eigvals(finite).real.max() < 1 - 1e-7
    assert finite[1, 2] == close(SITES * counts[1] * float(1 - (1 - Fraction(psi)) ** 6))


def test_bond_and_site_bond_counts_give_the_same_k1_threshold():
    p, psi = paper.threshold_k1(0.2), paper.shortcut_probability_large_ring(1, 0.2, SITES)
    assert paper.eigenvalue(paper.bond_cluster_counts_k1(p, 200), psi * p, SITES) == close(1)
    counts = paper.site_bond_cluster_counts_k1(p / 0.8, 0.8, 200)
    assert paper.eigenvalue(counts, psi * 0.8, SITES) == close(1)


@pytest.mark.parametrize("phi", [1e-4, 0.01, 1, 100])
def test_eigenvalue_is_one_at_each_threshold(phi):
    p = paper.threshold_k1(phi)
    assert paper.eigenvalue_k1(phi, p) == close(1)
    assert paper.critical_phi_k1(p) == close(phi)
    p = paper.site_threshold(5, phi)
    assert paper.site_eigenvalue(5, phi, p) == close(1)
    assert paper.site_critical_phi(5, p) == close(phi)
    p = paper.bond_threshold_k2(phi)
    assert paper.bond_eigenvalue_k2(phi, p) == close(1)
    assert paper.bond_critical_phi_k2(p) == close(phi)


@pytest.mark.parametrize("phi", [1e-300, *PHIS, 1e4])
@pytest.mark.parametrize("k", [1, 2, 5, 1000, 10**9])
def test_site_threshold_to_the_last_digits(k, phi):
    expected = precise_root(lambda p: (1 - p) ** k / (2 * k * p * (2 - (1 - p) ** k)), phi)
    assert paper.site_threshold(k, phi) == close(expected, 1e-14)
    if k == 1:
        assert paper.threshold_k1(phi) == close(expected, 1e-15)


@pytest.mark.parametrize("phi", [5e-324, 1e-300, 1e-30, *PHIS, 1e4])
def test_bond_threshold_k2_to_the_last_digits(phi):
    def critical_phi(p):
        below = 4 * p * (1 + 3 * p**2 - 3 * p**3 - 2 * p**4 + 5 * p**5 - 2 * p**6)
        return (1 - p) ** 3 * (1 - p + p**2) / below

    assert paper.bond_threshold_k2(phi) == close(precise_root(critical_phi, phi), 1e-14)


def test_only_the_full_ring_percolates_without_shortcuts():
    assert paper.threshold_k1(0) == paper.site_threshold(7, 0) == paper.bond_threshold_k2(0) == 1
    assert paper.eigenvalue_k1(0.1, 1) == paper.site_eigenvalue(3, 0.1, 1) == math.inf


@pytest.mark.parametrize("p", [0, 1e-9, 0.3, 0.9, 1 - 2**-30, 1])
@pytest.mark.parametrize(("z", "w"), [(0.2, 0.7), (0.95, 0.1), (1, 1)])
def test_h_solves_equations_17_and_18_and_gives_g(p, z, w):
    def apart(first, second):
        return paper.h_apart(p, first, second)

    joined = paper.h_joined(p, z)
    assert apart(z, w) == close(
        z * (1 - p) ** 2 * (paper.h_joined(p, w) + apart(w, 1)) + z * p * (1 - p) * apart(w, z)
    )
    assert joined == close(z * p * ((2 - p) * joined + (1 - p) * apart(z, 1) + p * apart(z, z)))
    assert paper.h_joined(p, 1) + apart(1, 1) == close(1)
    assert paper.bond_generating_function_k2(p, z) == close(
        (1 - p) ** 2 * ((1 - p) * joined + apart(z, 1))
    )


def test_equation_19_as_printed_contradicts_equation_20():
    assert (1 - 0.5) ** 2 * (paper.h_joined(0.5, 1) + paper.h_apart(0.5, 1, 1)) == close(1 / 4)
    assert paper.bond_generating_function_k2(0.5, 1) == close(1 / 6)


def test_series_of_g_gives_the_first_counts_and_the_eigenvalue():
    p, step = Fraction(2, 5), Fraction(1, 10**30)

    def g(z):
        return paper._generating_function_k2(p, z)

    # Exact finite differences with a tiny step stand in for derivatives.
    one, two, three = (g(n * step) for n in (1, 2, 3))
    series = one / step, (two - 2 * one) / (2 * step**2), (three - 3 * two + 3 * one) / 6 / step**3
    assert paper.bond_first_counts_k2(0.4) == close([float(term) for term in series])
    slope = (g(1 + step) - g(1 - step)) / (2 * step)
    curvature = (g(1 + step) - 2 * g(1) + g(1 - step)) / step**2
    assert float(slope) == close(1)
    assert paper.bond_eigenvalue_k2(0.1, 0.4) == close(4 * 0.1 * 0.4 * float(slope + curvature))
