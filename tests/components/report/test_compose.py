"""What the report says, for ordinary and awkward stocks."""

import re
from datetime import date

import numpy as np
import pytest

from components.listings import Listing
from components.report.compose import compose
from components.report.document import Bibliography, Callout, Figure
from components.report.names import file_name
from components.report.static import drawn
from engine.numbers import amount
from tests.age_structured import example
from tests.reports import analysed, composed, with_memory
from tests.stocks import awkward_stocks, simulated_stock
from workspace.analyses.report import Part

STOCKS = awkward_stocks()
MISSING = {
    "3 years": dict.fromkeys(Part, "Too few years"),
    "12 years": {Part.BACKTEST: "first window of 20"},
    "no SSB": {Part.CURVES: "needs SSB"},
}


def blocks(document, kind=object, section=None):
    chosen = [each for each in document.sections if section in (None, each.title)]
    return [block for each in chosen for block in each.blocks if isinstance(block, kind)]


def words(document, section=None):
    def of(block):
        if isinstance(block, Listing):
            return f"{block.caption} {block.cells}"
        return block.caption if isinstance(block, Figure) else str(block)

    return " ".join(map(of, blocks(document, section=section)))


@pytest.mark.parametrize("kind", STOCKS)
def test_an_awkward_stock_gets_a_report_that_says_what_is_missing_and_why(kind):
    document = composed(STOCKS[kind])
    missing = {Part.PROJECTION: "no at-age data", **MISSING.get(kind, {})}
    for part in Part:
        said = words(document, part.value)
        assert ("This could not be done" in said) == (part in missing)
        assert missing.get(part, "") in said
        assert missing.get(part, "") in words(document, "Summary")
    assert not re.search(r"\b(nan|inf|NaN|NA)\b", words(document))
    for block in blocks(document, Figure):
        assert drawn(block.figure).axes


@pytest.mark.parametrize("kind", ["gaps", "zeros"])
def test_years_that_were_not_used_are_named(kind):
    assert "1983, 1997-1998, 2018" in words(composed(STOCKS[kind]), "Data and checks")


def test_the_wording_quotes_the_recruitment_that_the_projection_used():
    analysis = analysed(example(), min_train=45, use="ar1", harvest="multiplier:2", blim=1234)
    document = compose(analysis, "A test", date(2026, 1, 2))
    advice, wording = blocks(document, Callout)
    assert "authors' choice" in advice.title
    recruits = analysis.tables["projection"].query("method == 'ar1' and quantity == 'recruitment'")
    for row in recruits.head(3).itertuples():
        assert (
            f"{amount(row.q50)} ({amount(row.q05)} to {amount(row.q95)}) in {row.year}"
            in wording.text
        )
    assert "2 × recent F" in wording.text
    assert "simulated" in wording.text.split(". ")[-1]
    assert "Blim is 1,230" in words(document, Part.PROJECTION)


def test_a_method_that_cannot_be_fitted_is_not_replaced_under_its_name():
    stock = simulated_stock()
    document = composed(stock.replace(ssb=stock.ssb * 0 + 5), use="beverton_holt")
    (advice,) = blocks(document, Callout)
    assert advice.title.startswith("Beverton-Holt would be used, but cannot be fitted")
    assert "SSB is constant" in advice.text


def test_intervals_that_were_too_narrow_are_flagged():
    stock = with_memory(0)
    wilder = stock.replace(recruitment=stock.recruitment ** np.linspace(1, 3, 90))
    assert "may understate risk" in words(composed(wilder, use="mean"), "Summary")
    assert "may understate risk" not in words(composed(stock, use="mean"), "Summary")


def test_a_method_that_is_beaten_further_ahead_is_flagged():
    document = composed(with_memory(0), methods="mean,random_walk", use="random_walk")
    assert (
        "5 years ahead the backtest favours Long-term mean, and Random walk is clearly beaten"
        in (words(document, "Summary"))
    )


@pytest.mark.parametrize("stock", [example(), STOCKS["no SSB"]])
def test_the_references_are_just_the_works_cited(stock):
    document = composed(stock, min_train=35, methods="mean,block,geomean10")
    cited = re.findall(
        r"([A-Z]\w+)(?: and [A-Z]\w+| et al\.)?,? \(?((?:19|20)\d\d)", words(document, "Methods")
    )
    (references,) = blocks(document, Bibliography)
    listed = [
        re.match(r"(?:Van )?(\w+),.*?\((\d{4})\)", each).groups() for each in references.entries
    ]
    assert set(listed) == set(cited)
    assert (("Baranov", "1918") in listed) == (stock.at_age is not None)


@pytest.mark.parametrize(
    ("name", "stem"),
    [
        ("Þorskur í Ísafjarðardjúpi", "thorskur-i-isafjardardjupi"),
        ('../--cod "4" $(x)', "cod-4-x"),
        ("マイワシ", "stock"),
    ],
)
def test_a_file_name_is_plain(name, stem):
    assert file_name(simulated_stock(name=name), "html") == f"{stem}_report.html"


def test_a_long_name_keeps_its_label_of_simulated():
    stock = simulated_stock(name="x" * 200, simulated=True)
    assert file_name(stock, "xlsx") == f"{'x' * 60}-simulated_tables.xlsx"
