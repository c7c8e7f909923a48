import numpy as np

from engine.checks import check
from engine.diagnosis import diagnose
from engine.examples import example_stocks
from engine.history import History

STOCKS = {stock.name.removesuffix(" (simulated)"): stock for stock in example_stocks()}


def test_they_are_labelled_seeded_and_clean():
    assert example_stocks() == list(STOCKS.values())
    for name, stock in STOCKS.items():
        assert stock.name == f"{name} (simulated)"
        assert check(stock) == []


def test_each_has_the_character_that_its_name_promises():
    found = {name: diagnose(stock) for name, stock in STOCKS.items()}
    x = {name: History.of(stock).observed for name, stock in STOCKS.items()}
    assert [regime.first_year for regime in found["Regime shift"].regimes] == [1971, 1998]
    assert found["Strong curve"].classification.driver == "spawning biomass"
    assert found["Dome"].classification.shape == "dome"
    assert np.corrcoef(x["Autocorrelated"][1:], x["Autocorrelated"][:-1])[0, 1] > 0.6
    assert np.exp(x["Spasmodic"].max() - np.median(x["Spasmodic"])) > 10
    sea = STOCKS["Temperature-driven"].covariates[0].values
    assert np.corrcoef(x["Temperature-driven"][1:], sea[:-1])[0, 1] < -0.7
