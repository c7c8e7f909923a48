import pytest
from hypothesis import settings

from tests.prerequisites import SHARED_DATA, require
from tests.stocks import stocks_in

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=50)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    """Every test has a workspace of its own."""
    folder = tmp_path / "home"
    monkeypatch.setenv("YEARCLASS_HOME", str(folder))
    return folder


@pytest.fixture(scope="session")
def data():
    """The folder of real assessments and reference results."""
    require(SHARED_DATA.is_dir(), "the reference data are not in ../shared/data")
    return SHARED_DATA


@pytest.fixture(scope="session")
def groundfish(data):
    """Sellinger's 36 groundfish stocks, by name."""
    return stocks_in(data / "groundfish" / "groundfish.csv")


@pytest.fixture(scope="session")
def ram(data):
    """The 263 RAM Legacy stocks, by name."""
    return stocks_in(data / "ram" / "series.csv")
