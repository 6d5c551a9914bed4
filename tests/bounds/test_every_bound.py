"""Every bound against its printed formula, written out here a second time."""

import math
from fractions import Fraction
from math import comb, e, factorial, floor

import pytest
import sympy as sp

from combrpca import InputError, TooLargeError, evaluate_bounds

POINTS = [
    (1000, 2, 3, "4"),
    (5000, 1, 7, "97/2"),
    (10**6, 3, 5, "10"),
    (10**5, 3, 50, "97"),
    (50, 2, 5, "21/2"),
    (20, 2, 5, "1/3"),
    (7, 3, 7, "5"),
    (1, 1, 1, "1"),
]


def printed(d, k, s, t):
    """The value of each bound with no free parameter, or None where it does not apply."""
    x, y, m, half = k * s / d, (12 * k + 1) * s / d, t // 4 + 1, t // 2
    cutoff = math.ceil(max(24 * e * x * s, math.log2(d)))
    both = {
        origin: {
            "first": (c * s * x) ** m / factorial(m),
            "third": c * k * (2 * s / d) ** (1 + t // (4 * c * k)) if 2 * s * s <= d else None,
            "beyond-reach": 0 if t > 2 * s else None,
        }
        for origin, c in (("paper", 12), ("sharpened", 4))
    }
    both["paper"] |= {
        "second": 24 * x,
        "conjectured": e * y**m if e * y <= 1 else None,
        "expected": 96 * cutoff * x + 4 / d,
        "conjectured-expected": 4 * e * y / (1 - y) if e * y <= 1 else None,
    }
    both["sharpened"] |= {
        "linear": 2 * x,
        "exponential": (2 * e * x) ** (t / 2),
        "chernoff": (2 * x * e ** (1 - 2 * x)) ** (t / 2) if 2 * x <= 1 else None,
        "factorial": (2 * half * x) ** half / factorial(half),
        "expected": 4 * x - 4 * e * x / math.log(2 * e * x) if 2 * e * x < 1 else None,
        "expected-linear": 15 * x if 2 * e * e * x <= 1 else None,
    }
    return both


@pytest.mark.parametrize("point", POINTS, ids=str)
def test_values_formulas_and_flags(point):
    d, k, s, t = *point[:3], Fraction(point[3])
    bounds = evaluate_bounds(d, k, s, t)
    for origin, values in printed(d, k, s, t).items():
        for name, value in values.items():
            bound = getattr(bounds, origin)[name]
            assert bound.conjectural == name.startswith("conjectured")
            assert bound.quantity == ("expected error" if "expected" in name else "tail")
            with_alpha = name in ("first", "second", "third") or bound.conjectural
            assert bound.alpha == (Fraction(1, 4) if with_alpha else None)
            if value is None:
                assert (bound.value, bound.vacuous) == (None, False), name
                continue
            assert bound.vacuous == (value >= (2 * s if "expected" in name else 1)), name
            for found in (bound.value, at(bound.formula, d=d, k=k, s=s, t=t)):
                assert float(found) == pytest.approx(value, rel=1e-9, abs=0), name


def at(formula, **values):
    return formula.subs({symbol: values[symbol.name] for symbol in formula.free_symbols})


def lemma_13(d, s, delta):
    fields = (q for q in range(max(s, 2), d // s + 1) if len(sp.factorint(q)) == 1)
    return max(d // s, max(fields, default=1) ** min(delta, s))


def counting_lemmas(origin, d, k, s, t, alpha):
    others = 4 * (1 - alpha) * k // alpha if origin == "paper" else k // alpha
    lost = floor((Fraction(1, 2) - alpha) * t)
    rest = comb(d - lost - 1, s - lost - 1) if lost < s else 0
    return {
        "hall": Fraction(comb(s * others, lost + 1) * rest, comb(d, s)),
        "packing": Fraction(others, lemma_13(d, s, lost // others + 1)),
    }


@pytest.mark.parametrize("origin", ["paper", "sharpened"])
@pytest.mark.parametrize(
    "point",
    [
        *((d, 1, s, t) for d, s in ((6, 3), (4, 1), (60, 2), (200, 6)) for t in (1, 3, 12, 40)),
        *((8, 2, 8, 7), (2, 1, 1, 1), (4, 1, 1, 2), (90, 2, 9, 17), (400, 1, 12, 23)),
    ],
    ids=str,
)
def test_the_counting_lemmas_are_at_their_best_alpha(point, origin):
    d, k, s, t = point
    alphas = [Fraction(1, 2) - Fraction(lost, t) for lost in range(1, min((t + 1) // 2, s + 1))]
    alphas += [Fraction(1, 2) - Fraction(origin == "paper", 10**6)]
    tried = [counting_lemmas(origin, *point, alpha) for alpha in alphas]
    bounds = getattr(evaluate_bounds(*point), origin)
    for name in ("hall", "packing"):
        bound, least = bounds[name], min(each[name] for each in tried)
        assert bound.value == least == counting_lemmas(origin, *point, bound.alpha)[name], name
        assert (bound.vacuous, bound.conjectural) == (least >= 1, False)
        assert bound.source.endswith("Proposition 4") == (origin == "sharpened")
        formula = at(bound.formula, d=d, k=k, s=s, t=t, alpha=bound.alpha)
        packed = formula.replace(sp.Function("m"), lambda *n: sp.S(lemma_13(*map(int, n))))
        assert packed == least or least == 0


def test_the_best_bound_is_the_least_of_its_kind():
    bounds = evaluate_bounds(d=1000, k=2, s=3, t=4)
    assert bounds.best("paper") == sp.Rational(71, 4625)
    assert bounds.best("sharpened", "expected error") == bounds.sharpened["expected"].value
    assert repr(bounds.paper["first"]) == "<Bound: tail at most 0.02333 by Theorem 2>"
    assert len({bounds.sharpened["any-rate"], bounds.paper["first"]}) == 2


def test_both_sides_of_each_limit():
    assert evaluate_bounds(10**18, 1, 1, 10_000).best("paper") == 0
    for arguments in ((10**18 + 1, 1, 1, 1), (5, 1, 1, "20001/2")):
        with pytest.raises(TooLargeError):
            evaluate_bounds(*arguments)
    for name, arguments in (("d", (0, 1, 1, 1)), ("k", (5, 0, 1, 1)), ("s", (5, 1, 0, 1))):
        with pytest.raises(InputError, match=f"{name} must be"):
            evaluate_bounds(*arguments)


def test_a_proposal_that_is_not_valid_is_not_used(monkeypatch):
    for decay in (Fraction(0), Fraction(14, 100)):
        proposal = Fraction(17, 40), decay
        monkeypatch.setattr("combrpca.bounds.any_rate.best_for_mean", lambda _, p=proposal: p)
        with pytest.raises(RuntimeError, match="not valid"):
            evaluate_bounds(d=4, k=1, s=1, t=1)
