from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from engine.agepro.case import Target
from engine.agepro.run import run_case
from tests.agepro_files import NO_ERROR, case, printed, recruit_section
from workspace.agepro import load_case

TWO_FLEETS = {
    "GENERAL": "2020 2023 1 3 10 2 1 0 7",
    "FISHERY": f"0 0\n1 0.5 0.1\n0.1 1 1\n{NO_ERROR}\n{NO_ERROR}",
}


@pytest.mark.parametrize("name", ["Example1", "Example2", "Example3", "Example4_UKU"])
def test_the_published_examples_are_reproduced(data, name):
    out = data / "formats" / "agepro" / f"{name}.out"
    outcome = run_case(load_case([out.with_suffix(".INP")]), draws=10_000)
    years, paths = outcome.projection.years, outcome.projection.paths
    ssb = 1000 * printed(out, "Spawning Stock Biomass", len(years))
    assert paths["ssb"].mean(axis=1) == pytest.approx(ssb, rel=0.02)
    f = printed(out, "Total Fishing Mortality", len(years))
    assert paths["f"].mean(axis=1) == pytest.approx(f, rel=0.02, abs=0.002)

    expected = pd.read_csv(data / "formats" / "expected.csv").query(f"file == 'agepro/{out.name}'")
    assert len(expected) == 3
    for row in expected.itertuples():
        recruits = outcome.projection.during("recruitment", row.year)
        # Three standard errors of AGEPRO's own mean of at least 10,000 paths.
        assert recruits.mean() == pytest.approx(row.recruitment, abs=3 * recruits.std() / 100)
        assert outcome.projection.during("ssb", row.year).mean() == pytest.approx(
            1000 * row.ssb, 0.02
        )

    if name == "Example2":
        catches = printed(out, "PStar Summary Report", 5)
        assert outcome.tables["p_star"]["catch"].tolist() == pytest.approx(catches, rel=0.03)
    if name == "Example4_UKU":
        above = outcome.tables["thresholds"].query("threshold == 'ssb'")["probability"]
        assert above.tolist() == pytest.approx(printed(out, "Exceeds Threshold", 8), abs=0.02)


@pytest.mark.parametrize(
    ("model", "lines", "mean"),
    [
        (1, "2 3\n10 50\n100 400 900\n1 0\n0.25 0.75\n0 1", 40),
        (2, "2\n10 60\n100 200", 0.2 * 320),
        (3, "3\n10 20 90", 40),
        (4, "1 2\n1\n1\n10 60\n100 200\n300", 0.2 * 320),
        (5, "100 320 0.5", 50 * np.exp(0.25)),
        (6, "2 0.003125 0", 640 / np.e),
        (7, "2 3 160 0", 640 / 9),
        (8, "3 0.5", np.exp(3.125)),
        (10, "100 320 0.5\n0.6 1", 50 * np.exp(0.6 + 0.64 * 0.25)),
        (11, "2 0.003125 0\n0.5 2", 640),
        (12, "2 3 160 0\n0.5 -2", 640 / 9 / np.e),
        (13, "3 0.5\n0.6 0", np.exp(3 + 0.64 * 0.25)),
        (14, "3\n90 10 20", 35),
        (15, "2 1\n10 20\n99\n400", 15),
        (16, "1 0.0001 0.1\n0.1\n2 0 0 0", 0.3 * 320),
        (17, "0\n0.3 -1", 320 / np.e),
        (18, "0 100 0", 10 * np.sqrt(2 / np.pi)),
        (19, "2 0.3 1\n1 2\n1 0 0 0\n0.5 0 0 0", np.exp(3)),
        (20, "3\n11 12 13", 11),
        (21, "2\n10 30\n640", 10),
    ],
)
def test_each_recruitment_model_has_its_mean_at_an_ssb_of_320(model, lines, mean):
    result = run_case(case(RECRUIT=recruit_section(model, lines)), 5000).projection
    assert result.paths["ssb"][0] == pytest.approx(320)
    assert result.paths["recruitment"][0].mean() == pytest.approx(mean, rel=0.005)


def test_a_quota_of_landings_leaves_the_discards_on_top():
    discarding = case(
        GENERAL="2020 2023 1 3 10 1 1 1 7",
        DISCARD=f"0 0\n0.2 0.2 0.2\n{NO_ERROR}",
        DISC_WEIGHT="-4 0",
        HARVEST="1 2 0 0\n40 40 0 0",
    )
    paths = run_case(discarding).projection.paths
    assert paths["landings"][:, 0] == pytest.approx([40, 32, 0, 0])
    assert paths["catch"][:, 0] == pytest.approx([50, 40, 0, 0])


def test_a_retrospective_adjustment_scales_the_start():
    assert run_case(case(RETROADJUST="1 0.5 0.5")).projection.paths["ssb"][0] == pytest.approx(160)


def test_recruits_of_age_zero_join_the_stock():
    young = case(GENERAL="2020 2023 0 2 10 1 1 0 7", RECRUIT=recruit_section(20, "4\n1 2 3 4"))
    assert run_case(young).projection.paths["recruitment"][:, 0] == pytest.approx([100, 2, 3, 4])


def test_fleets_that_share_the_p_star_catch_overfish_that_often():
    shared = case(
        **TWO_FLEETS, HARVEST="0 0 2 0\n0.1 0.1 30 0.1\n0.1 0.1 10 0.1", PSTAR="1\n0.3\n0.4\n2022"
    )
    assert shared.targets[2] is Target.REMOVALS
    f = run_case(shared, 1000).projection.during("f", 2022)
    assert np.mean(f > 0.4) == pytest.approx(0.3, abs=0.002)


def test_a_stock_that_cannot_rebuild_is_projected_without_fishing():
    outcome = run_case(case(REBUILD="2023 1e6 1 50"))
    assert "not met even with no fishing" in outcome.notes[-1]
    assert outcome.projection.paths["f"][:, 0].tolist() == [0.3, 0, 0, 0]


def test_the_seed_of_the_file_settles_the_result():
    def ssb(seed):
        return run_case(replace(case(), seed=seed)).projection.paths["ssb"].tolist()

    assert ssb(1) == ssb(1) != ssb(2)
