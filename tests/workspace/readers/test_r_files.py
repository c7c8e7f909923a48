import bz2
import gzip
import lzma
import warnings

import numpy as np
import pytest
import rdata

from engine.errors import InputError
from tests.workspace.readers.files import ASAP, long_table, only, read, workbook
from tests.workspace.readers.r_files import R, flstock, rda, rds
from workspace.readers import File
from workspace.readers.r.serialised import parse_serialised

UNIT, SEASON, AREA, ITERATION = 2, 3, 4, 5


def along(axis, *values):
    return np.reshape(values, [-1 if each == axis else 1 for each in range(6)])


@pytest.mark.parametrize("pack", [bytes, gzip.compress, bz2.compress, lzma.compress])
def test_an_flstock_gives_ssb_at_spawning_time(pack):
    stock = only(pack(rds(flstock(harvest_spwn=0.5, m_spwn=0.25))), "cod.rds")
    np.testing.assert_allclose(stock.ssb, 300 * np.exp(-0.15 - 0.05))
    assert (stock.recruitment[0], stock.lag, stock.ssb_unit) == (100, 1, "tonnes")
    assert stock.at_age.fbar_ages == (2, 3)


@pytest.mark.parametrize("axis", [UNIT, AREA])
def test_sexes_and_areas_are_pooled_so_that_spawners_and_survivors_are_kept(axis):
    slots = {"stock_n": (100, 50), "mat": (1, 0), "stock_wt": (3, 1), "f": (0.1, 0.9)}
    stock = only(rds(flstock(**{key: along(axis, *pair) for key, pair in slots.items()})))
    assert (stock.recruitment[0], stock.ssb[0]) == (150, 900)
    at_age = stock.at_age
    np.testing.assert_allclose(at_age.ssb(), 900)
    survivors = 100 * np.exp(-0.3) + 50 * np.exp(-1.1)
    np.testing.assert_allclose(at_age.numbers * np.exp(-at_age.f - at_age.m), survivors)


def test_iterations_give_their_median():
    reading = read(rds(flstock(stock_n=along(ITERATION, 10, 20, 900))))
    assert (reading.stocks[0].recruitment[0], reading.stocks[0].ssb[0]) == (20, 60)
    assert any("medians" in note for note in reading.notes)


def test_seasons_are_not_summed():
    stock = only(rds(flstock(stock_n=along(SEASON, 100, 80), mat=along(SEASON, 0, 1))))
    assert (stock.recruitment[0], stock.ssb[0]) == (100, 480)


def test_a_harvest_rate_is_not_taken_for_f():
    stock = only(rds(flstock(harvest="hr", f=0.5, harvest_spwn=1)))
    assert (stock.ssb[0], stock.at_age) == (150, None)


def test_a_list_names_its_stocks_and_one_without_results_is_a_problem():
    reading = read(rda(runs={"base": flstock(), "inputs": flstock(stock_n=np.nan)}))
    assert [stock.name for stock in reading.stocks] == ["base"]
    assert reading.problems == ("inputs: there are no stock numbers at age, so no recruitment.",)


@pytest.mark.parametrize("form", ["xdr", "ascii"])
@pytest.mark.parametrize("version", [2, 3])
def test_a_data_frame_that_another_library_wrote_reads_like_its_csv(tmp_path, form, version):
    table = long_table().astype({"stock": "category"})
    rdata.write_rda(tmp_path / "a.rda", {"a": table}, file_format=form, format_version=version)
    assert read((tmp_path / "a.rda").read_bytes()).stocks == read(table.to_csv(index=False)).stocks


def test_the_parser_agrees_with_rdata_on_a_real_flstock(data):
    path = data / "formats/flstock/ple4.RData"
    with warnings.catch_warnings(action="ignore"):
        oracle = rdata.read_rda(path)["ple4"]
    packed = path.read_bytes()
    unpack = {b"\x1f": gzip.decompress, b"B": bz2.decompress, b"\xfd": lzma.decompress}[packed[:1]]
    ours = parse_serialised(File("ple4", unpack(packed)))["ple4"]
    for slot in ("stock.n", "harvest", "mat", "catch.wt"):
        np.testing.assert_array_equal(ours.slot(slot).array(), getattr(oracle, slot))


@pytest.mark.parametrize("above", ["", "asap <-\n", "Saved on Monday\n"])
def test_asap_output_is_read_whatever_stands_above_it(above):
    stock = only(ASAP.replace("structure(list(\n", f"{above}structure(list(\n"), "run.rdat")
    assert (stock.years[0], stock.recruitment.tolist(), stock.lag) == (2000, [100, 200, 300], 1)
    np.testing.assert_allclose(stock.at_age.ssb(), stock.ssb)


def test_at_age_data_that_miss_the_reported_ssb_are_left_out():
    reading = read(ASAP.replace("120, 140", "120, 150"))
    assert reading.stocks[0].at_age is None
    assert "do not reproduce the reported SSB" in reading.notes[0]


def test_nothing_in_a_file_is_executed(tmp_path):
    marker = tmp_path / "ran"
    with pytest.raises(InputError, match=r"line 3: 'file\.create' is not R data, and is not run"):
        read(ASAP.replace("2000", f"file.create('{marker}')"))
    with pytest.raises(InputError):
        read(f"cos\nmkdir\n(S'{marker}'\ntR.", "pickled.rds")
    formula = only(workbook({"A": [["year", "rec"], [2000, "=1+1"], [2001, 5]]}))
    assert np.isnan(formula.recruitment[0])
    assert not marker.exists()


def test_a_matrix_of_annual_time_series_has_its_years():
    attributes = {
        "dim": np.array([12, 2]),
        "dimnames": R([R(None), ["rec", "ssb"]]),
        "tsp": np.array([1990.0, 2001, 1]),
    }
    stock = only(rds(R(np.arange(1.0, 25), attributes)))
    assert (stock.years[-1], stock.recruitment[-1], stock.ssb[-1]) == (2001, 12, 24)
