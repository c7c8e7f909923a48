import pytest

from tests.released.cases import unpack


@pytest.fixture
def among_the_inputs(tmp_path, monkeypatch):
    unpack(tmp_path)
    monkeypatch.chdir(tmp_path)
