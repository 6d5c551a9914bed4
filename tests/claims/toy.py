"""Small claims with a known fate, to put in place of the ledger's."""

import time
from dataclasses import replace
from functools import partial

from combrpca.claims.ledger import all_claims
from combrpca.claims.model import Claim, Method, case


def _check(level, results=(True,), informative=True, wait=0):
    time.sleep(wait)
    for place, holds in enumerate(results):
        yield case(holds, informative=informative, place=place, S=frozenset({0, 2}))


def toy(name="toy", results=(True,), informative=True, wait=0, **fields):
    def check(level, results=results):
        return _check(level, results, informative, wait)

    defaults = {"source": "Lemma 9", "statement": "$x < 1$.", "method": Method.EXHAUSTIVE}
    return Claim(**{"id": name, "scope": ("few", "many"), "check": check} | defaults | fields)


def install(monkeypatch, *claims):
    monkeypatch.setattr("combrpca.claims.ledger.all_claims", lambda: list(claims))


def install_passing(monkeypatch, **results):
    """The real ledger with checks that end as they should, or with `results` for some ids."""

    def check(fate, level, **changes):
        return _check(level, (False,) if changes else fate)

    fates = {"conjecture-1-distinct": (False,)} | results
    claims = [replace(c, check=partial(check, fates.get(c.id, (True,)))) for c in all_claims()]
    install(monkeypatch, *claims)
