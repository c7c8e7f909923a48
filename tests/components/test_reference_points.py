from datetime import date

from components.listings import Listing
from components.report.compose import compose
from components.report.document import Figure
from components.report.static import drawn
from engine.numbers import amount
from engine.report.settings import ReportSettings
from tests.age_structured import example
from workspace.analyses import report


def test_the_report_gives_the_points_on_the_blim_in_use_and_draws_them():
    quick = ReportSettings(
        methods="mean", compare="mean", draws=50, simulations=0, years=3, blim=50_000
    )
    analysis = report.run(example(0), quick, jobs=1, use_cache=False)
    sections = {
        each.title: each.blocks for each in compose(analysis, "", date(2026, 1, 1)).sections
    }
    blocks = sections["Reference points"]
    table = next(each for each in blocks if isinstance(each, Listing))
    blim = next(row for row in table.cells if row[0] == "Blim")
    assert blim[1:4] == (amount(example(0).reference_points["blim"]), "50,000", "50,000")
    pairs, long_run = (drawn(each.figure) for each in blocks if isinstance(each, Figure))
    assert {"Blim", "Bpa"} <= {text.get_text().strip() for text in pairs.axes[0].texts}
    assert {text.get_text().strip() for text in long_run.axes[2].texts} == {"Fp05", "Flim"}
    assert "Reference points." in [getattr(each, "lead", "") for each in sections["Methods"]]
