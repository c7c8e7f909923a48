"""A working group's rule in a projection."""

import numpy as np
import pytest
from scipy.stats import gmean

from engine.assumption import Assumption
from engine.projection.basis import Noise
from tests.age_structured import example, projector

STOCK = example()
LAST_TEN = STOCK.recruitment[-10:]


def central(method, stock=STOCK, **rule):
    chosen = projector(stock, method, years=3, draws=10, method_settings=rule)
    return chosen.project(Noise.NONE).paths


@pytest.mark.parametrize(
    ("method", "rule", "expected"),
    [
        ("fixed", {"recruitment_values": [1234.5, 2000]}, [1234.5, 2000, 2000]),
        ("geomean", {"recruitment_years": "last 10"}, [gmean(LAST_TEN)] * 3),
        ("resample", {"recruitment_years": "last 10"}, [np.median(LAST_TEN)] * 3),
    ],
)
def test_a_deterministic_projection_has_the_exact_median(method, rule, expected):
    own = STOCK.replace(assumption=Assumption(method=method, **rule))
    for paths in (central(method, **rule), central("group", own)):
        assert paths["recruitment"][:, 0] == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize("replaced", [1, 2])
def test_replaced_year_classes_survive_the_assessed_f(replaced):
    at_age, factor = STOCK.at_age, 3.0
    values = [*(factor * STOCK.recruitment[-replaced:]), 5000]
    kept = central("fixed", recruitment_values=5000)
    changed = central("fixed", recruitment_values=values, replace_last=replaced)
    survivors = (at_age.numbers * np.exp(-at_age.f - at_age.m))[-1, :replaced]
    output = projector(STOCK).basis.future.spawning_output[1 : replaced + 1, 0]
    extra = (factor - 1) * survivors @ output
    assert extra > 0
    assert changed["ssb"][0, 0] - kept["ssb"][0, 0] == pytest.approx(extra, rel=1e-6)
    assert changed["recruitment"] == pytest.approx(kept["recruitment"])


def test_other_methods_keep_the_estimate_that_a_rule_replaces():
    assert central("mean", replace_last=2)["ssb"] == pytest.approx(central("mean")["ssb"])


def test_survivors_that_the_at_age_data_cannot_give_are_a_failure():
    numbers = STOCK.at_age.numbers.copy()
    numbers[-2] = np.nan
    stock = STOCK.replace(at_age=STOCK.at_age.replace(numbers=numbers))
    failed = projector(stock, "geomean", method_settings={"replace_last": 1}).project()
    assert failed.status == "the at-age data cannot recompute the survivors of 2025"


def test_a_retrospective_correction_still_holds_for_the_older_ages():
    def ssb(**rule):
        chosen = projector(STOCK, "fixed", years=3, mohns_rho=0.3, method_settings=rule)
        return chosen.project(Noise.NONE).paths["ssb"]

    corrected = projector(STOCK, mohns_rho=0.3).basis.linkage.at_age.numbers[-1, 0]
    assert corrected < STOCK.recruitment[-1]
    same = ssb(recruitment_values=[corrected, 5000], replace_last=1)
    assert same == pytest.approx(ssb(recruitment_values=5000), rel=1e-9)
