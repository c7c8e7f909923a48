"""Projections as tidy tables."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from engine.projection.assessed import filled_biology, fitted_catch
from engine.projection.basis import Basis, Noise
from engine.projection.harvest import falls_short
from engine.projection.project import Projection, Projector
from engine.records import Mask

QUANTILES = {"q05": 0.05, "q50": 0.5, "q95": 0.95, "q25": 0.25, "q75": 0.75}


def projection_table(projections: Sequence[Projection]) -> pd.DataFrame:
    """A row per stock, method, year and quantity: the arithmetic mean and quantiles of the paths.

    For a fixed catch, `asked` is that catch and `unmet` the share of paths that could not take it.
    """
    tables = []
    for each in projections:
        paths = np.stack(list(each.paths.values()), axis=1).reshape(-1, len(each.paths["ssb"][0]))
        unasked = np.full(len(each.years), np.nan)
        asked = np.column_stack([each.asked.get(name, unasked) for name in each.paths]).ravel()
        mean = paths.mean(axis=1)
        unmet = falls_short(paths, asked[:, None]).mean(axis=1)
        quantiles = np.quantile(np.sort(paths), list(QUANTILES.values()), axis=1)
        columns = {
            "stock": each.stock,
            "method": each.method,
            "year": np.repeat(each.years, len(each.paths)),
            "quantity": list(each.paths) * len(each.years),
            "mean": mean,
            **dict(zip(QUANTILES, quantiles, strict=True)),
            "asked": asked,
            "unmet": np.where(np.isnan(asked + mean), np.nan, unmet),
            "status": each.status,
        }
        tables.append(pd.DataFrame(columns))
    return pd.concat(tables, ignore_index=True)


def paths_table(projections: Sequence[Projection]) -> pd.DataFrame:
    """A row per stock, method, year and draw, and a column a quantity."""
    tables = [
        pd.DataFrame(
            {
                "stock": each.stock,
                "method": each.method,
                "year": np.repeat(each.years, draws),
                "draw": np.tile(np.arange(draws) + 1, len(each.years)),
                **{name: paths.ravel() for name, paths in each.paths.items()},
            }
        )
        for each in projections
        for draws in [each.paths["ssb"].shape[1]]
    ]
    return pd.concat(tables, ignore_index=True).dropna(subset="ssb")


def crossing_table(
    projection: Projection, beyond: Mapping[tuple[str, float], Mask]
) -> pd.DataFrame:
    """For each named threshold and year, the share of paths beyond it then, and by then."""
    known = np.where(np.isnan(projection.paths["ssb"][:, 0]), np.nan, 1)
    tables = [
        pd.DataFrame(
            {
                "stock": projection.stock,
                "method": projection.method,
                "year": projection.years,
                "threshold": name,
                "value": value,
                "probability": known * crossed.mean(axis=1),
                "at_least_once": known * np.logical_or.accumulate(crossed).mean(axis=1),
                "status": projection.status,
            }
        )
        for (name, value), crossed in beyond.items()
    ]
    return pd.concat(tables, ignore_index=True)


def risk_table(basis: Basis, projections: Sequence[Projection]) -> pd.DataFrame:
    """The probability of SSB below Blim and Bpa in each year, and at least once up to it."""
    limits = [(point.name.lower(), point.value) for point in basis.references.limits]
    tables = [
        crossing_table(each, {limit: each.paths["ssb"] < limit[1] for limit in limits})
        for each in projections
    ]
    return pd.concat(tables, ignore_index=True)


def deterministic_table(projectors: Sequence[Projector]) -> pd.DataFrame:
    """The median of the paths beside one path with no noise (Needle et al. 2000, figure 3.4)."""
    table = projection_table([each.planned for each in projectors])
    plain = projection_table([each.project(Noise.NONE) for each in projectors])
    table = table.assign(median=table["q50"], deterministic=plain["q50"])
    return table[["stock", "method", "year", "quantity", "median", "deterministic", "status"]]


def last_catch(basis: Basis) -> float:
    """The assessment's latest catch."""
    catches = fitted_catch(basis.linkage.at_age, filled_biology(basis.linkage.at_age))
    return float(np.append(0, catches[~np.isnan(catches)])[-1])


def history_table(basis: Basis) -> pd.DataFrame:
    """The assessment's `year`, `quantity` and `value`, on the scales of the projection."""
    stock, linkage, at_age = basis.stock, basis.linkage, basis.linkage.at_age
    estimated = np.where(np.isin(stock.years, stock.assumed_years), np.nan, stock.recruitment)
    series = {
        "recruitment": (stock.years + linkage.shift, np.where(estimated > 0, estimated, np.nan)),
        "ssb": (at_age.years, at_age.ssb()) if stock.ssb is None else (stock.years, stock.ssb),
        "catch": (at_age.years, fitted_catch(at_age, filled_biology(at_age))),
        "f": (at_age.years, basis.fishery.history),
    }
    ahead = at_age.years[at_age.future]
    tables = [
        pd.DataFrame({"year": years, "quantity": name, "value": values})
        for name, (years, values) in series.items()
    ]
    history = pd.concat(tables, ignore_index=True)
    return history[history["value"].notna() | ~history["year"].isin(ahead)]
