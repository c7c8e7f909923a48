"""Refit what the blend learns across stocks: `python -m scripts.fit_blend [--write]`."""

import argparse
from collections.abc import Sequence
from dataclasses import asdict
from functools import partial
from pathlib import Path

import pandas as pd

from engine.forecasters.blend import learned
from engine.forecasters.blend.prior import Prior
from engine.stock import Stock
from scripts.blend_cases import forecasts, outcomes, rolling_cases, vintage_cases
from scripts.blend_search import Search
from scripts.reference_stocks import DATA, ices_stocks, noaa_stocks, ram_stocks

# Round guesses, to which the fit is weakly pulled. These are fitted to settled series, and then
# the rest to vintages.
SETTLED = {
    "regime": 0.0,
    "regime_spread": 1.0,
    "noise": -1.0,
    "noise_spread": 1.5,
    "persistence": 3.0,
    "first_lag": 0.5,
    "first_lag_spread": 0.5,
    "second_lag": 0.0,
    "second_lag_spread": 0.3,
    "half_saturation": -4.0,
    "variance": -0.7,
    "variance_years": 1.0,
    "variance_memory": 2.5,
    "evidence_memory": 3.5,
    "widening": 0.0,
}
PROVISIONAL = {
    "revision": -1.0,
    "revision_fade": 0.0,
    "filled_in": 0.0,
    "reassessment": 0.0,
}


def searches(settled: Sequence[Stock], sources: Sequence[Sequence[Stock]]) -> tuple[Search, Search]:
    """The two stages of the fit. Each source of vintages has the same weight in the second."""
    rolling, published = rolling_cases(settled), [vintage_cases(stocks) for stocks in sources]
    scored = pd.concat(map(outcomes, published), ignore_index=True)
    return (
        Search(SETTLED, partial(forecasts, rolling), outcomes(rolling)),
        Search(
            PROVISIONAL,
            partial(forecasts, [case for cases in published for case in cases]),
            scored.assign(weight=scored["weight"] / len(sources)),
        ),
    )


def fit(stages: Sequence[Search], prior: Prior) -> Prior:
    """The best prior, found by descent from `prior`."""
    for stage in stages:
        prior = stage.best(prior)
    return prior


def fits_without_each_species(stages: Sequence[Search], best: Prior) -> dict[str, Prior]:
    """Each species with the prior refitted to all the others, starting from the `best` for all."""
    priors: dict[str, Prior] = {}
    for stage in stages:
        for species, step in stage.steps_without_each_species(best):
            priors[species] = stage.moved(priors.get(species, best), step)
    return priors


def as_module(prior: Prior) -> str:
    """The source of `learned.py`."""
    numbers = "".join(f"    {name}={round(value, 3)},\n" for name, value in asdict(prior).items())
    return (
        f'"""{learned.__doc__}"""\n\nfrom {Prior.__module__} import Prior\n\n'
        f"LEARNED = Prior(\n{numbers})\n"
    )


def main() -> None:
    """Print the refitted numbers beside those in use."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, default=DATA, help="the folder of reference data")
    parser.add_argument("--write", action="store_true", help="put the new numbers into use")
    arguments = parser.parse_args()
    data = arguments.data
    prior = fit(searches(ram_stocks(data), [ices_stocks(data), noaa_stocks(data)]), learned.LEARNED)
    print(pd.DataFrame({"in use": asdict(learned.LEARNED), "refitted": asdict(prior)}).round(3))
    if arguments.write:
        Path(learned.__file__).write_text(as_module(prior), encoding="utf-8")


if __name__ == "__main__":
    main()
