"""How much of the width of the SSB fan comes from each source of doubt."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from engine.projection.basis import Noise
from engine.projection.project import Projector
from engine.records import Floats

SOURCES = {
    "start": "Starting numbers",
    "recruitment": "Recruitment",
    "rest": "Weights, maturity and survival",
}


def spread_table(projectors: Sequence[Projector]) -> pd.DataFrame:
    """A row per method, year and source: its `share` of the 90% interval, and that as a `width`.

    The same paths are run with recruitment alone, then with the start, then with the rest. Each
    source's share is the square of the 90% range of what it adds, as independent errors combine.
    """
    tables = []
    for each in projectors:
        alone, started = (
            each.project(noise).paths["ssb"] for noise in (Noise.RECRUITMENT, Noise.START)
        )
        full = each.planned.paths["ssb"]
        squares = np.square([_range(started - alone), _range(alone), _range(full - started)])
        total = squares.sum(axis=0)
        shares = np.divide(squares, total, out=np.full(squares.shape, np.nan), where=total > 0)
        columns = {
            "stock": each.basis.stock.name,
            "method": each.method.key,
            "year": np.repeat(each.planned.years, len(SOURCES)),
            "source": list(SOURCES) * len(full),
            "share": shares.T.ravel(),
            "width": np.where(total == 0, 0, shares * _range(full)).T.ravel(),
            "status": each.planned.status,
        }
        tables.append(pd.DataFrame(columns))
    return pd.concat(tables, ignore_index=True)


def _range(paths: Floats) -> Floats:
    return np.asarray(np.ptp(np.quantile(paths, [0.05, 0.95], axis=1), axis=0))
