"""Skill and coverage of every method on the reference stocks: `python -m benchmarks.skill`."""

import argparse
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path

import pandas as pd

from benchmarks.yardstick import chronos_forecasts
from engine.backtest.settings import BacktestSettings
from engine.backtest.summary import with_outcomes
from engine.backtest.unit import backtest_unit
from engine.errors import InputError
from engine.forecast import OK
from engine.forecasters.blend.learned import LEARNED
from engine.forecasters.blend.method import blend_with
from engine.forecasters.blend.prior import Prior
from engine.forecasters.registry import ALL, known_keys
from engine.stock import Stock
from scripts.fit_blend import fits_without_each_species, searches
from scripts.reference_stocks import DATA, ices_stocks, noaa_stocks, ram_stocks, salmon_stocks
from workspace.analyses import backtest

SETTLED = BacktestSettings(horizons=(1, 3, 5, 10))
PUBLISHED = BacktestSettings(horizons=(1, 3), vintages=True)
# Each source's stocks, backtest and reference method.
SOURCES = {
    "ram": (ram_stocks, SETTLED, "mean"),
    "salmon": (salmon_stocks, SETTLED, "mean"),
    "ices": (ices_stocks, PUBLISHED, "geomean10"),
    "noaa": (noaa_stocks, PUBLISHED, "geomean10"),
}
LEFT_OUT = "blend, species left out"


def skill_table(forecasts: pd.DataFrame, reference: str) -> pd.DataFrame:
    """A row a method, best first: by horizon, CRPS over the reference's and coverage in percent.

    Scores are averaged within and then across stocks. Each method meets the reference on the
    targets that both forecast, and `failed` counts those that it did not.
    """
    target = [key for key in ("stock", "assessment_year", "origin", "horizon") if key in forecasts]
    made = with_outcomes(forecasts[forecasts["status"] == OK])
    theirs = made[made["method"] == reference].set_index(target)["crps_log"].rename("reference")
    paired = made.join(theirs, on=target, how="inner")
    scores = ["crps_log", "reference", "coverage80", "coverage95"]
    by_stock = paired.groupby(["method", "horizon", "stock"])[scores].mean()
    means = by_stock.groupby(["method", "horizon"]).mean().unstack("horizon")
    ratio = means["crps_log"] / means["reference"]
    parts = {"CRPS": ratio, "80%": 100 * means["coverage80"], "95%": 100 * means["coverage95"]}
    table = pd.concat([part.add_prefix(f"{name} ") for name, part in parts.items()], axis=1)
    failed = (forecasts["status"] != OK).groupby(forecasts["method"]).sum()
    order = ratio.mean(axis=1).reindex(failed.index).sort_values().index
    return table.reindex(order).assign(failed=failed)


def as_markdown(table: pd.DataFrame) -> str:
    """The table as the docs have it."""
    decimals = [3 if name.startswith("CRPS") else 1 if "%" in name else 0 for name in table]
    rows = [["method", *table.columns], ["---", *["--:"] * len(decimals)]]
    for method, values in table.iterrows():
        cells = (f"{value:.{places}f}" for value, places in zip(values, decimals, strict=True))
        rows.append([str(method), *cells])
    return "\n".join(f"| {' | '.join(row)} |" for row in rows)


def left_out_forecasts(
    stocks: Sequence[Stock], settings: BacktestSettings, priors: Mapping[str, Prior]
) -> pd.DataFrame:
    """The blend's backtest, with each stock's prior fitted to other species alone."""
    tables = []
    for stock in stocks:
        # A stock that cannot be tested is left out, as it is for every method.
        with suppress(InputError):
            method = blend_with(priors.get(stock.species, LEARNED))
            tables.append(backtest_unit(stock, method, settings))
    return pd.concat(tables).assign(method=LEFT_OUT)


def show(source: str, forecasts: pd.DataFrame, reference: str) -> None:
    """Print one table under its size."""
    first = forecasts[(forecasts["method"] == reference) & (forecasts["horizon"] == 1)]
    size = f"{len(first):,} one-year forecasts of {first['stock'].nunique()} stocks"
    print(f"{source}: {size}; CRPS relative to {reference}; columns end in the horizon\n")
    print(as_markdown(skill_table(forecasts, reference)), end="\n\n", flush=True)


def main() -> None:
    """Print a table for each source."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--methods", default=ALL, help="keys with commas; the reference is added")
    parser.add_argument("--sources", nargs="+", choices=SOURCES, default=list(SOURCES))
    parser.add_argument("--left-out", action="store_true", help="refit blend without each species")
    parser.add_argument("--chronos", type=Path, help="a Python with chronos-forecasting")
    parser.add_argument("--jobs", type=int, help="workers; all cores by default")
    parser.add_argument("--data", type=Path, default=DATA, help="the folder of reference data")
    arguments = parser.parse_args()
    try:
        methods = known_keys(arguments.methods.split(","))
    except InputError as error:
        parser.error(str(error))
    stocks = {source: read(arguments.data) for source, (read, _, _) in SOURCES.items()}
    priors = {}
    if arguments.left_out:
        stages = searches(stocks["ram"], [stocks["ices"], stocks["noaa"]])
        priors = fits_without_each_species(stages, LEARNED)
    published = []
    for source in arguments.sources:
        _, settings, reference = SOURCES[source]
        forecasts = backtest.run(
            stocks[source], settings, [reference, *methods], arguments.jobs, use_cache=False
        ).forecasts
        if priors:
            left_out = left_out_forecasts(stocks[source], settings, priors)
            forecasts = pd.concat([forecasts, left_out], ignore_index=True)
        if arguments.chronos:
            outside = chronos_forecasts(stocks[source], settings, arguments.chronos)
            forecasts = pd.concat([forecasts, outside], ignore_index=True)
        show(source, forecasts, reference)
        published += [forecasts] if settings.vintages else []
    if len(published) > 1:
        show("ices and noaa", pd.concat(published, ignore_index=True), reference="geomean10")


if __name__ == "__main__":
    main()
