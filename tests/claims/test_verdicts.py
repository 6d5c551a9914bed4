"""Which status an outcome earns."""

import pytest

from combrpca import InputError, Runner, verify
from combrpca.claims.model import Method, Origin, variant
from tests.claims.toy import install, toy

FALSE = variant("the printed form", results=(True, False))
TRUE = variant("the printed form", results=(True,))


@pytest.mark.parametrize(
    ("claim", "status"),
    [
        (toy(), "holds-on-range"),
        (toy(method=Method.SAMPLED), "holds-on-sample"),
        (toy(method=Method.SYMBOLIC), "proved"),
        (toy(method=Method.CERTIFICATE), "proved"),
        (toy(method=Method.CITED, check=None), "cited"),
        (toy(check=None), "unknown"),
        (toy(results=()), "unknown"),
        (toy(informative=False), "unknown"),
        (toy(results=(True, None)), "unknown"),
        (toy(check=lambda level: 1 / 0), "unknown"),
        (toy(results=(True, None, False)), "refuted"),
        (toy(results=(False,), informative=False), "refuted"),
        (toy(results=(False,), origin=Origin.PROJECT), "refuted"),
        (toy(results=(False,), origin=Origin.READING), "remark"),
        (toy(slip=FALSE), "erratum"),
        (toy(slip=FALSE, results=(False,)), "refuted"),
        (toy(slip=FALSE, informative=False), "unknown"),
        (toy(slip=TRUE), "unknown"),
        (toy(slip=TRUE, slip_kind="gap"), "unknown"),
        (toy(slip=variant("unjustified"), slip_kind="gap"), "erratum"),
        (toy(slip=variant("unjustified"), slip_kind="misprint"), "unknown"),
        (toy(check=lambda level: [True]), "unknown"),
    ],
)
def test_status(monkeypatch, claim, status):
    install(monkeypatch, claim)
    ledger = verify()
    assert ledger.claims[0].status == status
    assert ledger.passed == (status not in ("unknown", "refuted"))


def test_a_check_stops_at_its_first_counterexample(monkeypatch):
    install(monkeypatch, toy(results=(True, False, False)))
    (row,) = verify(thorough=True).claims
    assert (row.cases, row.range) == (2, "many")
    assert row.counterexample == {"place": "1", "S": "{1, 3}"}


def test_an_erratum_counts_the_repair_and_shows_the_slip(monkeypatch):
    install(monkeypatch, toy(results=(True,) * 5, slip=FALSE))
    (row,) = verify().claims
    assert (row.cases, row.counterexample["place"], row.note) == (5, "1", "the printed form")


def test_a_name_selects_the_ids_that_continue_it(monkeypatch):
    install(monkeypatch, toy("lemma-1"), toy("lemma-1-step"), toy("lemma-10"))
    ledger = verify("Lemma 1", runner=Runner(workers=0))
    assert [row.id for row in ledger.claims] == ["lemma-1", "lemma-1-step"]
    with pytest.raises(InputError, match="the closest is lemma-10"):
        verify("lema-10")
