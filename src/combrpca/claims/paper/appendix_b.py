"""Appendix B: what Conjecture 1 would give."""

import math
from collections.abc import Iterator
from fractions import Fraction
from functools import partial
from itertools import product

import sympy as sp

from combrpca.bounds import formulas
from combrpca.bounds.formulas import Expr
from combrpca.claims.deciding import always_equal, at_most, chain
from combrpca.claims.instances.subspaces import blocks, dominant_sets, with_errors
from combrpca.claims.instances.tails import ERRORS, error_tails, means_under, tails_under
from combrpca.claims.model import Level, Method, Observation, SlipKind, case, claim, variant
from combrpca.conjecture.candidates import candidate_size

CANDIDATES = (
    "d = 8, 20, 60, 200, s <= 5, 2 <= k <= 4, all t and i",
    "seven d up to 1,000, s <= 8, 2 <= k <= 7, all t and i",
)


def candidate_shares(level: Level) -> Iterator[tuple[int, int, int, int, int, Fraction]]:
    """Each (d, s, k, t, i) of the grid, with the share of all s-sets that is in F_i."""
    dimensions, most = level.pick(((8, 20, 60, 200), 5), ((8, 12, 20, 40, 60, 200, 1000), 8))
    for d, s, k in product(dimensions, range(1, most + 1), range(2, most)):
        for t, i in product(range(s), range(1, s + 1)):
            if t + i <= s:
                yield d, s, k, t, i, Fraction(candidate_size(d, s, k, t, i), math.comb(d, s))


@claim(
    id="appendix-b-chain",
    source="Appendix B",
    statement=r"With $m = t+i$: $|F_i|/\binom{d}{s} \le "
    r"\binom{ik-1}{m}\binom{d-m}{s-m}/\binom{d}{s} \le \binom{ik}{m}\prod_{j<m}\frac{s-j}{d-j}$"
    r" ${} \le \frac{(iks/d)^m}{m!} \le \left(\frac{i}{m}\right)^m\left(\frac{eks}{d}\right)^m "
    r"\le e^{-t}\left(\frac{eks}{d}\right)^m$. If $eks \le d$, the last exponent may be $t+1$.",
    method=Method.EXHAUSTIVE,
    scope=CANDIDATES,
    false_variants=(variant("without eks <= d", sparse_only=False),),
    seconds=1,
)
def appendix_b_chain(level: Level, sparse_only: bool = True) -> Iterator[Observation]:
    for d, s, k, t, i, share in candidate_shares(level):
        m, load = t + i, sp.E * k * s / d
        terms = [
            share,
            Fraction(math.comb(i * k - 1, m) * math.comb(d - m, s - m), math.comb(d, s)),
            math.comb(i * k, m) * Fraction(math.perm(s, m), math.perm(d, m)),
            Fraction(i * k * s, d) ** m / math.factorial(m),
            sp.Rational(i, m) ** m * load**m,
            sp.exp(-t) * load**m,
        ]
        if at_most(load, 1) or not sparse_only:
            terms.append(sp.exp(-t) * load ** (t + 1))
        yield chain(terms, d=d, s=s, k=k, t=t, i=i)


@claim(
    id="appendix-b-identities",
    source="Appendix B",
    statement=r"$\left(\frac{i}{t+i}\right)^{t+i} = \left(1 - \frac{t}{t+i}\right)^{t+i}$ and "
    r"$e^{-t}(ex)^{t+1} = ex^{t+1}$. For $x < 1$ the sum of $x^{\lfloor t/4\rfloor + 1}$ "
    r"telescopes, four terms at a time, to $\frac{4x}{1-x}$.",
    method=Method.SYMBOLIC,
    scope="all whole t, i >= 1 and x > 0",
    false_variants=(variant("the sum is 3x/(1-x)", repeats=3),),
)
def appendix_b_identities(level: Level, repeats: int = 4) -> Iterator[Observation]:
    load, a = sp.symbols("x a", positive=True)
    t, i, j = sp.symbols("t i j", positive=True, integer=True)
    yield always_equal(i ** (t + i) / (t + i) ** (t + i), (1 - t / (t + i)) ** (t + i), t=t, i=i)
    yield always_equal(sp.exp(-t) * (sp.E * load) ** (t + 1), sp.E * load ** (t + 1), t=t, x=load)
    # The sum in blocks of four terms. The closed form of n blocks is proved by induction on n.
    ratio = 1 / (1 + a)
    block = sum(ratio ** (sp.floor((4 * j + place) / 4) + 1) for place in range(4))
    remainder = repeats * ratio ** (j + 1) / (1 - ratio)
    yield always_equal(block, remainder - remainder.subs(j, j + 1), x=ratio, j=j)


@claim(
    id="appendix-b-slack",
    source="Appendix B",
    statement=r"No $12k+1$ sets of $F_t$ can be perfectly $(s - \lfloor t/4\rfloor)$-matched.",
    method=Method.SAMPLED,
    scope=(
        "a block of t = 1, 2, 4 coordinates, 13 <= d <= 15",
        "a block of t = 1, 2, 4 coordinates, 13 <= d <= 29",
    ),
    false_variants=(variant("3k + 1 in place of 12k + 1", factor=3),),
    slip=variant("no 12k + 1 dominant sets can be perfectly (s - t)-matched", printed=True),
    slip_kind=SlipKind.MISPRINT,
)
def appendix_b_slack(
    level: Level, printed: bool = False, factor: int = 12
) -> Iterator[Observation]:
    """On a line, with s chosen so that each set keeps one element."""
    for length, t in ((1, 1), (2, 2), (4, 4)):
        line, lost = blocks(1, length), t if printed else t // 4
        s, wanted = lost + 1 if printed else math.ceil(t / 2), factor + 1
        for d in range(13, level.pick(16, 30)):
            family = dominant_sets(line.embedded(d, s), s, Fraction(t))
            # With repeats, as many sets can be matched as the family covers elements.
            covered = len(frozenset().union(*family))
            yield case(covered < wanted, U=line, d=d, s=s, t=t, sets_matched=covered)


@claim(
    id="appendix-b-tail",
    source="Appendix B",
    statement=r"If $x = (12k+1)s/d \le 1/e$, then "
    r"$\Pr[\mathrm{error} \ge t] \le ex^{\lfloor t/4\rfloor + 1}$.",
    method=Method.SAMPLED,
    scope=ERRORS,
    false_variants=(variant("1/20 of the bound", divisor=20),),
)
def appendix_b_tail(level: Level, divisor: int = 1) -> Iterator[Observation]:
    def bound(d: Expr, k: Expr, s: Expr, t: Expr) -> Expr | None:
        applies = at_most(sp.E, d / ((12 * k + 1) * s))
        return formulas.conjectured_bound(d, k, s, t) / divisor if applies else None

    return tails_under(error_tails(level), bound)


def _appendix_total(d: Expr, k: Expr, s: Expr, divisor: int) -> Expr | None:
    applies = at_most(sp.E, d / ((12 * k + 1) * s))
    return formulas.conjectured_expected_error(d, k, s) / divisor if applies else None


@claim(
    id="appendix-b-sum",
    source="Appendix B",
    statement=r"If $x = (12k+1)s/d \le 1/e$, the first term of the sum is "
    r"$\Pr[\mathrm{error} > 0] \le ex$, and $\mathbb{E}[\mathrm{error}] \le \frac{4e x}{1-x}$.",
    method=Method.SAMPLED,
    scope=ERRORS,
    false_variants=(variant("1/40 of the expectation's bound", divisor=40),),
    slip=variant("the tail bound is applied to Pr[error >= 0], which is 1", strict=False),
    slip_kind=SlipKind.GAP,
)
def appendix_b_sum(level: Level, strict: bool = True, divisor: int = 1) -> Iterator[Observation]:
    for subspace in with_errors(level):
        # The printed term is worth a look at every small d, so that the least failing d shows.
        small = product(range(1, 40), [1]) if subspace == blocks(1, 1) else ()
        for d, s in (*small, *subspace.settings()):
            if at_most(sp.E, Fraction(d, (12 * subspace.k + 1) * s)):
                errors = subspace.error_values(s)
                first_term = subspace.error_tail(d, s, errors[0]) if errors else 0
                term, bound = first_term if strict else 1, sp.E * (12 * subspace.k + 1) * s / d
                yield case(at_most(term, bound), informative=term, U=subspace, d=d, s=s, t=0)
    yield from means_under(level, partial(_appendix_total, divisor=divisor))
