import json

import pytest

from engine.errors import InputError
from tests.workspace.readers.files import sag_rows
from tests.workspace.sources import mocks
from tests.workspace.sources.mocks import NOAA_FILE, RAM_RECORD, Reply
from workspace import sources
from workspace.sources import ram
from workspace.sources.transfer import md5_of


def names(reading):
    return [stock.name for stock in reading.stocks]


def test_ram_comes_by_year_class_with_its_version_and_licence(services):
    steps = []
    reading = sources.fetch("ram", progress=lambda *step: steps.append(step))
    assert names(reading) == ["SIM0", "SIM1", "SIM2"]
    stock = reading.stocks[0]
    assert (stock.recruitment_age, stock.lag, stock.licence) == (3, 0, "CC BY 4.0")
    assert "RAM Legacy v4.66" in stock.source
    size = len(mocks.ram_archive(version="4.66"))
    assert (size, size) in [step[1:] for step in steps]


def test_ram_is_downloaded_again_only_when_there_is_a_new_release(services):
    sources.fetch("ram")
    assert not any("copy" in note for note in sources.fetch("ram").notes)
    assert services.count("/content") == 1
    services.release("4.67")
    assert "v4.67" in sources.fetch("ram").stocks[0].source


def test_a_wrong_checksum_is_refused(services):
    services.release("4.66", checksum="md5:" + "0" * 32)
    with pytest.raises(InputError, match=r"published checksum.*A zip downloaded"):
        sources.fetch("ram")


def test_the_last_release_stands_in_when_the_new_one_cannot_be_had(services):
    sources.fetch("ram")
    services.release("4.67", checksum="md5:" + "0" * 32)
    reading = sources.fetch("ram")
    assert "v4.66" in reading.stocks[0].source
    assert "checksum" in reading.notes[0]


def test_a_mirrors_record_never_leads_away_from_the_mirror(services):
    with mocks.serving() as original:
        services.release("4.66", origin=original.address)
        assert sources.fetch("ram").stocks
        assert original.asked == []


@pytest.mark.parametrize("record", [b"[]", b'{"files": []}', b'{"files": [1]}', b"<html>"])
def test_the_known_release_is_taken_when_the_record_is_not_understood(
    services, monkeypatch, record
):
    archive = mocks.ram_archive(version="4.66")
    monkeypatch.setattr(ram, "MD5", md5_of(archive))
    services.replies[RAM_RECORD] = record
    services.replies["/ram/records/14043031/files/RAMLDB%20v4.66.zip"] = archive
    assert "latest release is not known" in sources.fetch("ram").notes[0]


@pytest.mark.parametrize(
    ("text", "found"),
    [
        ("", ["cod.27.sim", "had.27.sim", "ray.27.sim"]),
        ("north GADUS", ["cod.27.sim"]),
        ("had.27", ["had.27.sim"]),
        ("cod (.* tuna", []),
    ],
)
def test_ices_is_searched_by_code_description_and_species(services, text, found):
    assert [offer.name for offer in sources.search("ices", text).offers] == found
    assert services.count("StockDownload") == 0


def test_ices_gives_the_published_advice_of_each_year_as_vintages(services):
    (stock,) = sources.fetch("ices", ["COD.27.SIM"]).stocks
    assert [each.assessment_year for each in (*stock.vintages, stock)] == [2020, 2021, 2022]
    assert stock.recruitment[0] == float(sag_rows(key=4)[0]["Recruitment"])
    assert (stock.lag, stock.assumed_years, stock.licence) == (1, (2022,), "CC BY 4.0")
    assert stock.species == "Gadus morhua"
    assert services.count("Key=5") == services.count("Key=6") == 0


def test_ices_without_vintages_asks_only_for_the_last_year(services):
    assert sources.fetch("ices", ["cod.27.sim"], vintages=False).stocks[0].vintages == ()
    assert services.count("Key=1") == services.count("Key=2") == 0


def test_components_are_stocks_and_one_without_recruitment_is_a_problem(services):
    reading = sources.fetch("ices")
    assert names(reading) == ["cod.27.sim", "had.27.sim North", "had.27.sim South"]
    assert reading.problems == (
        "ray.27.sim (2019 assessment): the assessment reports no recruitment.",
    )


def test_ices_names_may_be_in_any_case_and_the_list_fills_in_the_rest(services):
    kept = ("Year", "Recruitment", "StockSize", "RecruitmentAge")
    rows = [{key[0].lower() + key[1:]: row[key] for key in kept} for row in sag_rows()]
    services.fail("Key=9", Reply(json.dumps(rows).encode()))
    (stock,) = sources.fetch("ices", ["ray.27.sim"]).stocks
    assert (stock.name, stock.assessment_year, stock.lag) == ("ray.27.sim", 2019, 1)


@pytest.mark.parametrize(
    "reply",
    [
        Reply(status=500),
        Reply(),
        Reply(b"<html>"),
        Reply(b"null"),
        Reply(b'{"message": "Bad key"}'),
        Reply(json.dumps(sag_rows(key=77)).encode()),
    ],
)
def test_one_bad_vintage_stops_the_whole_fetch_and_is_named(services, reply):
    services.fail("Key=2", reply, times=4)
    with pytest.raises(InputError, match=r"cod.27.sim \(2021 assessment, key 2\).*without past"):
        sources.fetch("ices", ["cod.27.sim"])


def test_a_year_without_a_list_is_no_failure_but_no_list_at_all_is(services):
    services.fail("year=2018", Reply(status=404), times=2)
    for _ in range(2):
        assert sources.search("ices").notes == ()
    services.fail("StockList", Reply(b"[]"), times=100)
    with pytest.raises(InputError, match="lists no published assessment"):
        sources.search("ices")


def test_a_pick_reuses_the_lists_of_its_search(services):
    sources.search("ices")
    listed = services.count("StockList")
    sources.fetch("ices", ["cod.27.sim"], just_searched=True)
    assert services.count("StockList") == listed


def test_noaa_gives_vintages_lagged_by_the_described_age(services):
    (offer,) = sources.search("noaa", "merluccius").offers
    (stock,) = sources.fetch("noaa", [offer.name]).stocks
    assert (offer.assessments, offer.assessment_year) == (2, 2020)
    assert (stock.lag, stock.vintages[0].assessment_year) == (2, 2015)
    assert stock.licence == "US Government work"
    assert sources.fetch("noaa", vintages=False).stocks[0].vintages == ()


def test_a_pick_from_the_real_noaa_file_hears_only_of_its_own_stocks(services, data):
    real = data / "formats/stock_smart/stock_assessment_data.rda"
    services.replies[NOAA_FILE] = real.read_bytes()
    reading = sources.fetch("noaa", ["Walleye pollock - Eastern Bering Sea"])
    assert len(reading.stocks[0].vintages) > 10
    (problem,) = reading.problems
    assert problem.endswith(").")
    assert all(
        line.startswith("Walleye pollock - East") for line in reading.problems + reading.notes
    )


@pytest.mark.parametrize(("key", "asked"), [("ices", "cod"), ("noaa", "cod"), ("ram", "SIM")])
def test_an_unknown_stock_gets_suggestions(services, key, asked):
    with pytest.raises(InputError, match=f"^There is no stock named '{asked}'. Did you mean"):
        sources.fetch(key, [asked])
