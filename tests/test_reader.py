from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
import sympy as sp

from ordinate.formulas import LimitError, OrdinateError, parse
from ordinate.formulas.reader import read, read_condition
from ordinate.formulas.values import exact, text_of

x, y = sp.symbols("x y")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("-x^2", -(x**2)),
        ("2^-1", sp.Rational(1, 2)),
        ("2^3^2", 512),
        ("x/y/2", x / (2 * y)),
        ("1 - x - y", 1 - x - y),
        ("0.1 + .2 + 1e-3", sp.Rational(301, 1000)),
        ("x**2", x**2),
        ("x² − 3·y × 2", x**2 - 6 * y),
        ("sqrt(8)", 2 * sp.sqrt(2)),
        ("2*pi", 2 * sp.pi),
    ],
)
def test_reads_ordinary_mathematics(text, expected):
    assert read(text) == expected


def test_names_that_sympy_or_python_reserve_are_ordinary():
    formula = parse("E*I + N*S + Q*beta + gamma*lambda")
    assert [s.name for s in formula.symbols] == ["E", "I", "N", "S", "Q", "beta", "gamma", "lambda"]
    assert formula.evaluate(E=1, I=2, N=3, S=4, Q=5, beta=6, gamma=7, lambda_=8) == 100


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "ends"),
        ("hello world", "write \\* between"),
        ("2x", "write \\* between"),
        ("(x", "ends"),
        ("x +* y", "character 4"),
        ("sinhh(x)", "did you mean sinh"),
        ("sin(x, y)", "one argument"),
        ("1/0", "divides by zero"),
        ("sqrt(-1)", "not a real number"),
        ("log(0)", "not a real number"),
        ("__import__('os').system('true')", "found '_'"),
        ("x.real", "found '.'"),
    ],
)
def test_refuses_what_is_not_mathematics(text, cause):
    with pytest.raises(OrdinateError, match=cause):
        parse(text)


@pytest.mark.parametrize(
    "text",
    [
        "9^9^9",
        "(9*x)^(9^9)",
        "(10^9999)^9999",
        "exp(10^9*log(9))",
        "1e99999999999",
        "(" * 500 + "x",
        "-" * 500,
    ],
)
def test_refuses_what_is_too_large(text):
    with pytest.raises(LimitError):
        parse(text)


def test_chained_condition():
    condition = read_condition("4 < x < y - 4")
    assert [bool(condition.subs({x: m, y: 10})) for m in (4, 5, 6)] == [False, True, False]


@pytest.mark.parametrize(
    "value", [0.1, "0.1", " 1/10 ", "1e-1", Decimal("0.10"), np.float32(0.1), np.float64(0.1)]
)
def test_a_tenth_is_a_tenth(value):
    assert exact(value, "x") == Fraction(1, 10)


@pytest.mark.parametrize("value", [True, None, float("nan"), float("inf"), "pi", "1,5", [1], 1j])
def test_what_is_no_exact_number(value):
    with pytest.raises(OrdinateError, match="x must be"):
        exact(value, "x")


def test_exact_text():
    numbers = [Fraction(-1, 8), Fraction(1, 3), Fraction(5), Fraction(427, 100)]
    assert [text_of(number) for number in numbers] == ["-0.125", "1/3", "5", "4.27"]


@pytest.mark.parametrize("text", ["sqrt(({})^2)", "sqrt(x*({})^2)", "x*exp(log(({})^2)/2)"])
@pytest.mark.parametrize("small", ["log(1 + T) - T/2", "cot(pi/2 + T) + T/2"])
def test_the_root_of_a_square_is_never_negative(text, small):
    """Each small number is ±T/2 to 200 digits, and has the opposite sign in floats."""
    try:
        formula = parse(text.format(small.replace("T", "1e-200")))
    except OrdinateError as error:
        assert "with a symbol" in str(error)
        formula = parse(text.format(small))
    values = {symbol.name: {"x": 1, "T": "1e-200"}[symbol.name] for symbol in formula.symbols}
    assert str(formula.evaluate(values, digits=2)) == "5.0E-201"
