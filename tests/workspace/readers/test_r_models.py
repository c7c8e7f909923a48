"""Models' R objects give back the population that they were written from."""

import struct
from contextlib import suppress

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from engine.doubt.revisions import mohns_rho, own_revisions
from engine.errors import InputError
from tests.workspace.readers import model_files as model
from tests.workspace.readers.files import only, read
from tests.workspace.readers.model_files import CATCH, RECRUITS, SSB, WEIGHT, F, N
from tests.workspace.readers.r_files import R, flstock, rda, rds
from workspace.readers import File, read_paths
from workspace.readers.r.serialised import parse_serialised

DAMAGES = 60
STRAYS = [
    ["text"],
    np.empty(0),
    np.array([np.nan]),
    np.array([1e300]),
    -np.ones(10),
    model.matrix(F[:3]),
]


def notes(content):
    return " ".join(read(content).notes)


def test_bam_pairs_recruits_with_the_year_before_and_fits_only_deviations():
    stock = only(rds(model.bam()))
    assert (stock.name, stock.recruitment_unit) == ("Simulated grouper", "individuals")
    assert_allclose(stock.parent_ssb(np.array([2005])), SSB[4])
    assert stock.assumed_years == (2000, 2001, 2010)
    assert np.isnan(stock.ssb[-1])
    assert stock.reference_points == {"fmsy": 0.3, "bmsy": 900}


def test_bam_keeps_landings_and_discards_in_their_own_unit():
    stock = only(rds(model.bam()))
    at_age = stock.at_age
    assert (stock.unit_of_catch, at_age.fbar_ages) == ("1000 lb", (3, 3))
    assert_allclose(at_age.ssb()[:-1], SSB)
    assert_allclose(at_age.landed_fraction[0], [0.5, 1, 1, 1])
    assert_allclose(at_age.catch_weight[0], WEIGHT * [1.5, 2, 2, 2] / 1000)
    assert np.isnan(at_age.f[-1]).all()


def test_bam_takes_its_first_age_over_rec_lag():
    content = rds(model.bam(first_age=0))
    assert only(content).lag == 0
    assert "rec.lag is 1" in notes(content)


def test_bam_leaves_out_what_it_cannot_stand_behind():
    stock = only(rds(model.bam(reprod=np.array([1.0, 0, 0, 0]), fmsy=1)))
    assert (stock.at_age, stock.reference_points) == (None, {})
    assert_allclose(stock.recruitment, N[:, 0])


@pytest.mark.parametrize("version", [1, 2])
def test_wham_of_either_version(version):
    stock = only(rds(model.wham(version)))
    assert_allclose([stock.recruitment, stock.ssb, stock.at_age.ssb()], [RECRUITS, SSB, SSB])
    assert_allclose(stock.at_age.catch_weight[0], 2 * WEIGHT)
    assert (stock.recruitment_age, stock.at_age.fbar_ages) == (1, (2, 3))
    assert_allclose(stock.uncertainty["ssb_high"][0], SSB[0] * np.exp(2 * 0.41))
    assert_allclose(np.diag(stock.stated_errors.log_covariance) ** 0.5, [0.1, 0.2, 0.3, 0.4])


def test_whams_projection_years_are_inputs_and_no_estimates():
    stock = only(rds(model.wham(assessed=8)))
    assert (stock.years[-1], stock.stated_errors.year) == (2007, 2007)
    assert stock.at_age.years[stock.at_age.future].tolist() == [2008, 2009]
    assert_allclose(stock.at_age.selectivity[-1], F[-1])


def test_wham_turns_an_index_of_biomass_into_numbers_at_age():
    first = only(rds(model.wham())).surveys.indices[0]
    assert (first.age, first.timing) == (1, 0.75)
    assert_allclose(first.values, RECRUITS)


def test_wham_gives_each_stock_and_its_peels():
    first, second = read(rds(model.wham(stocks=2, peels=2))).stocks
    assert_allclose([second.ssb, second.at_age.ssb()], [2 * SSB] * 2)
    assert [(each.assessment_year, each.years[-1]) for each in (*first.vintages, first)] == [
        (2008, 2007),
        (2009, 2008),
        (2010, 2009),
    ]


def test_the_data_in_an_environment_are_kept():
    def cell(name, value):
        tag = struct.pack(">4i", 0x402, 1, 9, len(name)) + name.encode()
        return tag + value

    header, numbers = rds(np.array([1.5]))[:14], rds(np.array([1.5]))[14:]
    null, itself = struct.pack(">i", 254), struct.pack(">i", 0x1FF)
    frame = cell("data", numbers) + cell("self", itself) + null
    content = header + struct.pack(">2i", 4, 0) + null + frame + null + null
    kept = parse_serialised(File("fit.rds", content))[""].slot("variables")
    assert [(name, item.scalar()) for name, item in kept.items()] == [("data", 1.5)]


@pytest.mark.parametrize(("error", "assumed"), [(0, (2010,)), (250, ())])
def test_noaas_vpa_assumes_the_last_recruits_unless_it_estimates_them(error, assumed):
    stock = only(rds(model.nft_vpa(error)))
    assert stock.assumed_years == assumed
    assert_allclose(stock.at_age.ssb()[:-1], SSB)
    assert stock.at_age.fbar_ages == (2, 3)
    assert [index.age for index in stock.surveys.indices] == [1]


def test_frasyr_keeps_its_time_of_spawning_and_its_oldest_age():
    stock = only(rds(model.frasyr(plus_group=0)))
    assert (stock.recruitment_age, stock.at_age.plus_group) == (0, False)
    assert (stock.at_age.m_before_spawning == 0.5).all()
    assert_allclose([stock.recruitment, stock.at_age.catch_numbers[:, 0]], [RECRUITS, CATCH[:, 0]])


def test_frasyr_with_a_plus_group_that_was_lowered_is_projected_from_its_last_year():
    run = model.frasyr()
    for table in (run["naa"], run["faa"], run["ssb"], *run["input"]["dat"].values()):
        table.value[6:] = [np.append(year[:3], np.nan) for year in table.value[6:]]
    stock = only(rds(run))
    assert stock.at_age.ages[-1] == 2
    assert_allclose(stock.at_age.ssb(), stock.ssb)


def test_frasyr_with_no_last_catch_is_projected_from_that_year():
    stock = only(rds(model.frasyr(last_catch_zero=1)))
    assert stock.assumed_years == (2009,)
    assert np.isnan(stock.at_age.f[-1]).all()


@pytest.mark.parametrize(("first_year", "age"), [(2001, "1"), (2000, "1"), (2003, "all")])
def test_an_flsr_keeps_its_own_pairs(first_year, age):
    stock = only(rds(model.flsr(first_year, age)))
    years = stock.years[stock.usable]
    assert_allclose(stock.recruitment[stock.usable], RECRUITS[1:])
    assert_allclose(stock.parent_ssb(years), SSB[:-1])


def test_an_flsr_whose_recruits_precede_their_parents_is_refused():
    with pytest.raises(InputError, match="do not follow those of their parents"):
        read(rds(model.flsr(1998)))


def test_a_curve_and_a_fit_beside_their_flstock_are_no_stocks():
    content = rda(stock=flstock(), curve=model.flsr(), fit=model.flsam())
    assert only(content).at_age
    assert "curve, fit" in notes(content)


def test_flsam_peels_are_vintages():
    stock = only(rds({"2008": model.flsam(9), "2009": model.flsam()}))
    assert_allclose([stock.ssb, stock.uncertainty["ssb_low"]], [SSB, SSB * np.exp(-0.2)])
    assert [each.assessment_year for each in (*stock.vintages, stock)] == [2009, 2010]


def test_sams_peels_give_mohns_rho():
    peels = R([model.sam(2018, 1.3), model.sam(2017, 1.1)], {"fit": model.sam()})
    stock = only(rda(fit=model.sam(), retro=peels))
    assert [each.assessment_year for each in (*stock.vintages, stock)] == [2018, 2019, 2020]
    assert mohns_rho(own_revisions(stock)) == pytest.approx(0.2)


def test_sam_runs_that_leave_out_a_survey_are_no_peels():
    runs = R([model.sam(bias=1.3), model.sam(bias=1.1)], {"fit": model.sam()})
    assert [stock.vintages for stock in read(rda(runs=runs)).stocks] == [(), ()]


@pytest.mark.parametrize(("slot", "failure"), [("stock_n", np.nan), ("stock_n", 0), ("f", np.inf)])
def test_an_iteration_that_failed_is_left_out(slot, failure):
    slots = {"stock_n": np.array([100.0, 200, 900]), "f": np.full(3, 0.3)}
    slots[slot][2] = failure
    content = rds(flstock(**slots))
    assert_allclose(only(content).recruitment, 150)
    assert "1 of 3 iterations failed" in notes(content)


def damaged(item, rng):
    """The object with one part, at any depth, left out or replaced by one of another shape."""
    inner = item.attributes if isinstance(item, R) else item
    if isinstance(item, pd.DataFrame):
        return item.drop(columns=rng.choice(item.columns))
    if not isinstance(inner, dict) or not inner or rng.random() < 0.1:
        return STRAYS[rng.integers(len(STRAYS))]
    key = rng.choice(list(inner))
    rest = {name: part for name, part in inner.items() if name != key}
    changed = rest if rng.random() < 0.2 else inner | {key: damaged(inner[key], rng)}
    return R(item.value, changed) if isinstance(item, R) else changed


@pytest.mark.parametrize("kind", ["bam", "wham", "nft_vpa", "frasyr", "flsr", "flsam"])
def test_a_model_with_a_strange_part_gives_stocks_or_a_message(kind):
    rng, whole = np.random.default_rng(1), getattr(model, kind)()
    for _ in range(DAMAGES):
        with suppress(InputError):
            assert read(rds(damaged(whole, rng))).stocks


@pytest.mark.parametrize(
    ("file", "age", "assumed"),
    [
        ("bam_gag.rdat", 1, (*range(1962, 1976), 2019)),
        ("bam_menhaden.RData", 0, (2018,)),
        ("wham_yellowtail.RData", 1, ()),
        ("nft_vpa_haddock.RDAT", 1, (2017,)),
        ("sam_blue_whiting.RData", 1, (2026,)),
        ("taf_cod", 1, ()),
    ],
)
def test_real_models_keep_their_age_assumed_years_and_at_age_data(data, file, age, assumed):
    (stock,) = read_paths([data / "formats/field" / file]).stocks
    assert (stock.lag, stock.assumed_years, bool(stock.at_age)) == (age, assumed, True)
