import numpy as np

from engine.forecasters.registry import METHODS
from engine.forecasters.settings import MethodSettings
from engine.history import History
from engine.stock import Stock

DRAWS = 20_000


def stock_of(recruitment, ssb=None):
    """A stock from 2000 on."""
    return Stock.from_rows("Simulated", 2000 + np.arange(len(recruitment)), recruitment, ssb)


def log_paths(key, stock, years=1, ssb=1000.0, **settings):
    """Log recruitment, a row a year, from parents of the given SSB."""
    model = METHODS[key].fitted(History.of(stock), MethodSettings(**settings))
    step = model.start(DRAWS, np.random.default_rng(0))
    return np.array([step(np.full(DRAWS, ssb, dtype=float)) for _ in range(years)])


def paths(*arguments, **settings):
    """The same as recruitment, rounded so that resampled values compare equal."""
    return np.exp(log_paths(*arguments, **settings)).round(8)
