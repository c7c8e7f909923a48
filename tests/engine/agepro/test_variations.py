"""An input for each model and option, against what AGEPRO 4.25 printed for it."""

import re
from dataclasses import replace

import numpy as np
import pytest

from engine.agepro.case import Target
from engine.agepro.recruitment import RecruitmentModel, markov
from engine.agepro.run import run_case
from tests.agepro_files import printed
from workspace.agepro import load_case

HEADINGS = {
    "ssb": "Spawning Stock Biomass",
    "stock_biomass": "JAN-1 Stock Biomass",
    "mean_biomass": "Mean Biomass",
    "catch": "Combined Catch Biomass",
    "landings": "Landings  x",
}
ANNOUNCED = {
    "m01": "Markov",
    "age0": "age 0",
    "disc2_f": "discard",
    "disc2_f_apart": "discard",
    "disc2_quota_ok": "discard",
    "rebuild_f1": "rebuilding F",
}
DRAWS = 4000


@pytest.fixture
def folder(data):
    return data / "formats" / "agepro_variations"


def gap(projection, out):
    """The largest relative difference in any year's mean biomass, catch or F."""
    years = len(projection.years)
    tonnes = float(re.search(r"Spawning Stock Biomass +x +(\d+)", out.read_text())[1])
    theirs = {name: tonnes * printed(out, heading, years) for name, heading in HEADINGS.items()}
    theirs["f"] = printed(out, "Total Fishing Mortality", years)
    return max(np.abs(projection.paths[n].mean(axis=1) / theirs[n] - 1).max() for n in theirs)


def test_every_variation_agrees_with_agepro_or_says_why_not(folder):
    inputs = sorted(folder.glob("*.INP"))
    assert len(inputs) >= 43
    for path in inputs:
        case = load_case([path])
        # An F solved from a quantile is noisier than a mean, so it gets all the file's paths.
        outcome = run_case(case, None if case.rebuilding else DRAWS)
        announced = [note for note in outcome.notes if "gives other results" in note]
        if path.stem in ANNOUNCED:
            assert ANNOUNCED[path.stem] in announced[0]
        else:
            assert not announced
            assert gap(outcome.projection, path.with_suffix(".out")) < 0.015, path.stem


def test_agepros_markov_model_draws_from_the_lowest_class_only(folder):
    lowest = markov(np.array([500, 2000, 6000]), np.empty(0), np.array([[0.8, 0.15, 0.05]]))
    case = replace(load_case([folder / "m01.INP"]), models=(RecruitmentModel(1, lowest),))
    assert gap(run_case(case, DRAWS).projection, folder / "m01.out") < 0.015


def test_agepros_rebuilding_f_misses_the_target_after_a_first_year_of_f(folder):
    case = load_case([folder / "rebuild_f1.INP"])
    assert case.targets[0] is Target.F
    f = printed(folder / "rebuild_f1.out", "Total Fishing Mortality", len(case.years))
    theirs = run_case(replace(case, harvest=f[:, None], rebuilding=None), DRAWS).projection
    assert gap(theirs, folder / "rebuild_f1.out") < 0.015
    assert np.mean(theirs.during("ssb", 2019) > 9000) < 0.7
    unfished = replace(case, harvest=np.append(0, f[1:])[:, None], rebuilding=None)
    searched = run_case(unfished, DRAWS).projection
    assert np.mean(searched.during("ssb", 2019) > 9000) == pytest.approx(0.75, abs=0.015)
    ours = run_case(case, DRAWS).projection
    assert np.mean(ours.during("ssb", 2019) > 9000) == pytest.approx(0.75, abs=0.002)
