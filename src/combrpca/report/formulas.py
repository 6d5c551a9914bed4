"""Text with LaTeX between dollar signs, as HTML with MathML, which needs no script or font."""

import html
import re
from xml.etree.ElementTree import tostring

from latex2mathml.converter import convert_to_element
from markupsafe import Markup, escape

_SYMBOLS = {
    " <= ": "\N{NO-BREAK SPACE}≤\N{NO-BREAK SPACE}",
    " >= ": "\N{NO-BREAK SPACE}≥\N{NO-BREAK SPACE}",
    "alpha": "α",
    "Delta": "Δ",
    "epsilon": "ε",
    "kappa": "κ",
    "mu": "μ",
    "rho": "ρ",
    "_0": "₀",
    "_1": "₁",
    "^2": "²",
    "sqrt": "√",
}
_SPELLED = re.compile(
    r" [<>]= |(?<![a-z])(?:alpha|Delta|epsilon|kappa|mu|rho)(?![a-z])|_[01]\b|\^2\b"
    r"|\bsqrt(?=\()"
)


def with_symbols(text: str) -> str:
    """Replace what is spelled out for a terminal by its symbol.

    >>> with_symbols("epsilon_0 s^2, summed")
    'ε₀ s², summed'
    """
    return _SPELLED.sub(lambda found: _SYMBOLS[found[0]], text)


def with_formulas(text: str) -> Markup:
    """Escape `text`, and typeset each part of it that stands between dollar signs.

    >>> print(with_formulas("<b> & $x$").replace(' xmlns="http://www.w3.org/1998/Math/MathML"', ""))
    &lt;b&gt; &amp; <math display="inline"><mrow><mi>x</mi></mrow></math>
    """
    parts = text.split("$")
    if len(parts) % 2 == 0:
        return escape(text)
    return Markup().join(_mathml(part) if place % 2 else part for place, part in enumerate(parts))


def _mathml(latex: str) -> Markup:
    # The library's own serialiser undoes all escaping, which would let text become markup.
    root = convert_to_element(latex)
    for element in root.iter():
        element.text = element.text and html.unescape(element.text)
        if element.text in ("|", "/"):
            element.attrib |= {"lspace": "0", "rspace": "0", "stretchy": "false"}
    return Markup(tostring(root, encoding="unicode", short_empty_elements=False))
