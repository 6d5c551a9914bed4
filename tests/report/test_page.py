"""The report, opened in a real browser."""

import pytest

from combrpca import Runner, verify
from combrpca.certificates import stored_pairs
from combrpca.claims.model import Level
from combrpca.report.formulas import with_formulas
from combrpca.report.page import gather_exhibits, render_page
from tests.claims.toy import install, install_passing, toy

MARKUP = "<script>document.title = 'run'</script><img src=x>"


@pytest.fixture
def visit(browser, tmp_path):
    """Open HTML from a file, and fail if it logs an error or asks for anything else."""
    page, path, noise = browser.new_page(), tmp_path / "report.html", []
    page.on("console", lambda message: noise.append(message.text))
    page.on("request", lambda request: noise.append(request.url))

    def open_page(html):
        path.write_text(html, encoding="utf-8")
        page.goto(path.as_uri())
        return page

    yield open_page
    page.close()
    assert [line for line in noise if not line.startswith("data:")] == [path.as_uri()]


@pytest.fixture(scope="module")
def report():
    runner = Runner(workers=0)
    ledger = verify(
        ["theorem-2", "appendix-b", "theorem-5", "corollary-6", "sharp-rank"], runner=runner
    )
    return ledger, render_page(ledger, gather_exhibits(Level.QUICK, runner))


def test_the_page_has_every_part(visit, report):
    ledger, html = report
    page = visit(html)
    assert page.inner_text(".verdict").startswith("Passed")
    assert page.locator(".ledger .badge").all_inner_texts() == [row.label for row in ledger.claims]
    assert page.locator("#constants tbody tr").count() == 9
    assert page.locator(".map tbody tr").count() == len(dict(stored_pairs()))
    widths = page.eval_on_selector_all("#tails img", "all => all.map(img => img.naturalWidth)")
    assert len(widths) == 2
    assert min(widths) > 0
    assert page.eval_on_selector("#expected img", "img => img.naturalWidth") > 0
    assert "Algorithm 1 succeeds" in page.inner_text("#theorem-5 .conditions")


def test_the_page_opens_with_the_findings(visit, report):
    page = visit(report[1])
    findings = page.locator("header .findings li")
    assert findings.count() == len(report[0].findings) == 2
    assert "Theorem 5 and Corollary 6 need a repair" in findings.first.inner_text()
    assert findings.last.bounding_box()["y"] < page.locator(".verdict").bounding_box()["y"] < 600


def test_the_map_keeps_checked_pairs_apart_from_stored_ones(visit, monkeypatch):
    monkeypatch.setattr("combrpca.claims.sharper.conjecture.stored_pairs", lambda: [(2, 2), (2, 3)])
    monkeypatch.setattr(
        "combrpca.report.page.stored_pairs", lambda: [(2, 2), (2, 3), (2, 5), (3, 2)]
    )
    page = visit(render_page(verify("conjecture-1-stored"), None))
    assert page.locator(".map td").all_inner_texts() == ["(2,2..3)", "(2,5)", "", "(3,2)"]


def test_the_result_for_every_k_is_first_and_above_the_map(visit, monkeypatch):
    install_passing(monkeypatch)
    page = visit(render_page(verify(runner=Runner(workers=0)), None))
    assert "proved for every k" in page.locator("header .findings li").first.inner_text()
    assert page.locator("#conjecture .every-k .badge").all_inner_texts() == ["proved"] * 3


def test_fractions_are_typeset(visit, report):
    fraction = visit(report[1]).locator("#theorem-2-first mfrac").first
    above, below = (fraction.locator("> *").nth(place).bounding_box() for place in (0, 1))
    assert above["y"] + above["height"] <= below["y"]


def test_an_erratum_links_to_its_counterexample(visit, report):
    page = visit(report[1])
    page.click("#theorem-2-third-chain a")
    assert "t = 48" in " ".join(page.inner_text("tr:target").split())


@pytest.mark.parametrize("width", [400, 1280])
def test_the_page_fits_the_window(visit, report, width):
    page = visit(report[1])
    page.set_viewport_size({"width": width, "height": 800})
    assert page.evaluate("document.documentElement.scrollWidth") <= width


def test_text_stays_text(visit, monkeypatch):
    fields = dict.fromkeys(("source", "scope"), MARKUP)
    install(monkeypatch, toy(f'">{MARKUP}', results=(False,), statement=f"{MARKUP} $x$", **fields))
    page = visit(render_page(verify(), None))
    assert page.inner_text(".verdict").startswith("Failed")
    assert page.locator("script, img").count() == 0
    assert page.inner_text(".ledger").count(MARKUP) == 4


@pytest.mark.parametrize("text", [r"$\text{<img src=x>}$", "<img> costs $1", "$a$ <img> $b$"])
def test_no_formula_lets_markup_through(text):
    assert "<img" not in with_formulas(text)
