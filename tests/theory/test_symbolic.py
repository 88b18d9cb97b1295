"""The formulas for φ(p_c) against the paper and against the floating-point solves."""

import math
from fractions import Fraction

import pytest
import sympy

from swperc.model.limits import InputError
from swperc.theory.exact import exact_threshold
from swperc.theory.symbolic import bond_threshold_factors, bond_threshold_formula

P = sympy.Symbol("p")


def evaluate(coefficients, p):
    return sum(coefficient * p**power for power, coefficient in enumerate(coefficients))


def coefficients_of(expression):
    return sympy.Poly(expression, P).all_coeffs()[::-1]


def test_k1_is_equation_10():
    assert bond_threshold_formula(1) == ([1, -1], [0, 2, 2])


def test_k2_is_equation_25():
    assert bond_threshold_formula(2) == (
        coefficients_of((1 - P) ** 3 * (1 - P + P**2)),
        coefficients_of(4 * P * (1 + 3 * P**2 - 3 * P**3 - 2 * P**4 + 5 * P**5 - 2 * P**6)),
    )
    assert bond_threshold_factors(2)[0] == (1, [([1, -1], 3), ([1, -1, 1], 1)])


def critical_phi_k3(p):
    numerator, denominator = bond_threshold_formula(3)
    return evaluate(numerator, Fraction(p)) / evaluate(denominator, Fraction(p))


def test_k3_brackets_the_independent_threshold():
    assert critical_phi_k3(0.40915855675) > 0.01 > critical_phi_k3(0.40915855685)


@pytest.mark.parametrize("phi", [1e-30, 1e-8, 1e-6, 1e-3, 1, 100, 1e4])
def test_k3_brackets_the_floating_point_threshold(phi):
    p = exact_threshold("bond", 3, phi)
    assert critical_phi_k3(p * (1 - 1e-11)) > phi > critical_phi_k3(p * (1 + 1e-11))


@pytest.mark.parametrize("k", [1, 2, 3])
def test_formula_is_in_lowest_terms_and_its_factors_multiply_back(k):
    formula = bond_threshold_formula(k)
    assert sympy.gcd(*(evaluate(part, P) for part in formula)) == 1
    for expanded, (constant, factors) in zip(formula, bond_threshold_factors(k), strict=True):
        assert {type(coefficient) for coefficient in expanded} == {int}
        assert constant > 0
        product = math.prod(evaluate(factor, P) ** power for factor, power in factors)
        assert coefficients_of(constant * product) == expanded


@pytest.mark.parametrize("function", [bond_threshold_formula, bond_threshold_factors])
@pytest.mark.parametrize("k", [0, 4, 2.5])
def test_other_k_are_refused(function, k):
    with pytest.raises(InputError, match=f"k is {k}, but must be a whole number from 1 to 3"):
        function(k)
