import io

import pandas as pd
import pytest
import typer
from typer.testing import CliRunner

from engine.errors import InputError
from tests.workspace.sources.mocks import Reply, ram_archive
from workspace import library
from yearclass.commands.fetch import fetch


def run(*arguments):
    command = typer.Typer()
    command.command()(fetch)
    result = CliRunner().invoke(command, list(map(str, arguments)), catch_exceptions=False)
    return pd.read_csv(io.StringIO(result.stdout))


def test_fetch_saves_the_stocks_and_shows_source_and_licence(services, caplog):
    table = run("ram")
    assert list(table) == ["stock", "id", "outcome", "vintages", "source", "licence"]
    assert [entry.name for entry in library.entries()] == table.stock.tolist() != []
    assert "Licence: CC BY 4.0. Cite Ricard" in caplog.text


def test_search_saves_nothing_and_its_names_can_be_picked(services):
    (name,) = run("noaa", "--search", "hake").stock
    assert library.entries() == []
    assert run("noaa", "--stock", name).vintages.tolist() == [1]
    assert run("ices", "--search", "tuna").empty


def test_a_downloaded_zip_needs_no_service(tmp_path):
    (path := tmp_path / "download.zip").write_bytes(ram_archive())
    assert run("ram", "--file", path, "--stock", "sim1").stock.tolist() == ["SIM1"]
    path.write_text("year,recruitment\n2000,1\n")
    with pytest.raises(InputError, match="not the RAM Legacy database"):
        run("ram", "--file", path)


def test_fetching_again_never_overwrites_unless_told(services):
    pick = ("ices", "--stock", "cod.27.sim")
    assert run(*pick, "--no-vintages").outcome[0] == "added"
    assert run(*pick, "--no-vintages").outcome[0] == "unchanged"
    assert run(*pick).stock[0] == "cod.27.sim (2)"
    assert run(*pick, "--replace").outcome[0] == "replaced"


def test_a_failure_on_the_last_stock_saves_none(services):
    services.fail("Key=9", Reply(status=500), times=4)
    with pytest.raises(InputError, match=r"ray\.27\.sim"):
        run("ices", "--stock", "all")
    assert library.entries() == []


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["fao"], "Choose among ram, ices, noaa"),
        (["ices"], "--stock all"),
        (["noaa", "--file", "x.zip"], "--file is for the RAM Legacy zip"),
        (["ices", "--search", "cod", "--stock", "cod"], "--search only lists"),
    ],
)
def test_a_mistake_is_named_before_any_request(services, arguments, message):
    with pytest.raises(InputError, match=message):
        run(*arguments)
    assert services.asked == []
