from dataclasses import asdict

import numpy as np
import pandas as pd
import pytest

from benchmarks import risk
from engine.doubt.learned import LEARNED
from engine.doubt.pattern import OwnRecord, revision_tails
from engine.doubt.reliability import Check, coverage_table
from engine.doubt.revisions import mohns_rho, own_revisions, revision
from engine.doubt.stated import stated_log_sd
from engine.stock import Stock
from scripts.fit_doubt import fit
from scripts.revision_cases import revision_cases


def assessed(year, last=1.0, unit=1.0, **details):
    """A simulated assessment to the year before, whose last SSB is `last` times too high."""
    years = np.arange(1980, year)
    ssb = unit * (1000 + years) * np.where(years == year - 1, last, 1)
    return Stock.from_rows("Simulated", years, years, ssb, assessment_year=year, **details)


def test_a_revision_is_of_the_last_ssb_and_not_of_the_unit():
    found = revision(assessed(2015, last=1.25, unit=1000), assessed(2018))
    assert (found.years_later, found.last) == (3, pytest.approx(np.log(0.8)))
    assert revision(assessed(1990), assessed(2018)) is None


def test_mohns_rho_is_the_mean_relative_error_of_the_last_five():
    peels = [assessed(2013 + n, last) for n, last in enumerate([9, 1.1, 1.2, 1.3, 1.4, 1.5])]
    assert mohns_rho(own_revisions(assessed(2020, vintages=peels))) == pytest.approx(0.3)


@pytest.mark.parametrize(
    "form", [{"cv": 0.2}, {"sd": 200}, {"low": 1000 / 1.4743, "high": 1000 * 1.4743}]
)
def test_every_form_of_a_stated_error_gives_the_same_sd(form):
    uncertainty = {f"ssb_{name}": [np.nan, value] for name, value in form.items()}
    stock = Stock.from_rows("Simulated", [2000, 2001], [1, 1], [1000, 1000], uncertainty)
    found = stated_log_sd(stock, "ssb", np.array([2000, 2001, 2002]))
    assert found == pytest.approx([np.nan, 0.198, np.nan], abs=1e-3, nan_ok=True)


def test_a_stocks_own_record_moves_the_tails_only_part_of_the_way():
    def tails(*lasts, **details):
        peels = [assessed(2015 + n, last) for n, last in enumerate(lasts)]
        return revision_tails(LEARNED, OwnRecord.of(assessed(2020, vintages=peels, **details)))

    general, steady, wild = tails(), tails(*[1.01] * 5), tails(2, 0.5, 2, 0.5, 2)
    assert general == (LEARNED.low, LEARNED.high)
    assert 0.7 * np.ptp(general) < np.ptp(steady) < np.ptp(general) < np.ptp(wild)
    assert np.ptp(tails(2)) < np.ptp(tails(2, 2, 2))
    assert tails(*[1.5] * 5)[0] < tails(*[1 / 1.5] * 5)[0]
    sure, unsure = (tails(uncertainty={"ssb_cv": np.full(40, cv)}) for cv in (0.02, 0.4))
    assert 0.5 * np.ptp(general) < np.ptp(sure) < np.ptp(general) < np.ptp(unsure)


def test_the_numbers_in_use_are_those_that_the_script_fits(data):
    assert asdict(fit(*revision_cases(data))) == pytest.approx(asdict(LEARNED), abs=0.005)


def test_intervals_hold_what_later_assessments_found_as_often_as_the_product_says(data):
    checks = pd.DataFrame(risk.projected(data, lambda _stock: LEARNED))
    own = checks[checks["check"] == Check.PROJECTIONS]
    assert 0.85 <= own["held"].mean() <= 0.95 and own["below"].mean() <= 0.1
    assert own.groupby("horizon")["held"].mean().min() >= 0.8 and own["loss"].mean() <= 0.085
    # The product's figures leave each stock out, which moves an outcome or two.
    both = risk.coverage(checks).merge(coverage_table(), on=["check", "horizon", "n"])
    assert len(both) == 6 and both["held_x"].tolist() == pytest.approx(both["held_y"], abs=0.05)
