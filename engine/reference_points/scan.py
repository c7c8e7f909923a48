"""The stochastic equilibrium at each of many values of F, which all meet the same futures."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd
from numpy.random import Generator

from engine.forecast import random_stream
from engine.projection.per_recruit import per_recruit
from engine.records import Floats
from engine.reference_points.kernel import AgeSchedules, Futures, simulate_long_run
from engine.reference_points.replicates import Replicates
from engine.reference_points.schedules import LongRun
from engine.reference_points.settings import CURVES, ReferencePointSettings

QUANTILES = {"q05": 0.05, "q50": 0.5, "q95": 0.95}
# Recruitment deviations are cut off at this many sd.
TRIM = 3
# Values of F that are simulated together, which bounds memory.
BATCH = 32


@dataclass(frozen=True, eq=False)
class Simulator:
    """A stock and its futures. It opens at equilibrium with `recruits` fish a year."""

    stock: LongRun
    ages: AgeSchedules
    futures: Futures
    recruits: float

    def scan(self, targets: Floats, blim: float = 0, trigger: float = 0) -> pd.DataFrame:
        """A row an F: quantiles of SSB and yield, and the share of years at or below Blim."""
        batches = [
            self._summary(targets[first : first + BATCH], blim, trigger)
            for first in range(0, len(targets), BATCH)
        ]
        return pd.concat(batches, ignore_index=True)

    def at(self, f: float) -> "pd.Series[float]":
        """The row of one F, with no trigger."""
        return self.scan(np.array([f])).iloc[0]

    def first(self, count: int) -> "Simulator":
        """Only so many replicates, for a trial run."""
        cut: dict[str, Any] = {
            n: v[:count] for n, v in self.futures._asdict().items() if isinstance(v, np.ndarray)
        }
        return replace(self, futures=self.futures._replace(**cut))

    def _summary(self, targets: Floats, blim: float, trigger: float) -> pd.DataFrame:
        year, plus_group = self.stock.conditions, self.stock.plus_group
        opening = self.recruits * np.hstack(
            [per_recruit(year, f, plus_group).numbers for f in targets]
        )
        ssb, landings = simulate_long_run(targets, float(trigger), opening, self.ages, self.futures)
        columns = {"f": targets, "p_below_blim": (ssb <= blim).mean(axis=1)}
        for name, values in (("ssb", ssb), ("yield", landings)):
            values.sort(axis=1)
            for suffix, level in QUANTILES.items():
                columns[f"{name}_{suffix}"] = values[:, int(level * values.shape[1])]
        return pd.DataFrame(columns, dtype=np.float64)


def stream(settings: ReferencePointSettings, purpose: str) -> Generator:
    """Random numbers that are the same under every assumption, so that those alone differ."""
    return random_stream(settings.seed, f"reference points: {purpose}", 0)


def on_curves(
    stock: LongRun, curves: Replicates, mean_recruitment: float, settings: ReferencePointSettings
) -> Simulator:
    """Recruits are curve(SSB) exp(e), with e an AR(1) of sd sigma and no bias correction."""
    rho = curves.rho if settings.autocorrelation else np.zeros(settings.replicates)
    deviations = _unit_ar1(rho, settings, "recruitment").clip(-TRIM, TRIM)
    strength = np.exp(curves.log_a[:, None] + curves.sigma[:, None] * deviations)
    return _simulator(stock, curves, strength, mean_recruitment, settings)


def on_resampled_recruits(
    stock: LongRun, recruitment: Floats, settings: ReferencePointSettings
) -> Simulator:
    """Each year's recruits are those of a past year, whatever the SSB."""
    drawn = stream(settings, "recruits").choice(recruitment, (settings.replicates, settings.years))
    zeros = np.zeros(settings.replicates)
    form = np.full(settings.replicates, CURVES.index("beverton_holt"))
    flat = Replicates(1.0, form, log_a=zeros, theta=zeros, sigma=zeros, rho=zeros)
    return _simulator(stock, flat, drawn, float(recruitment.mean()), settings)


def without_error(settings: ReferencePointSettings) -> ReferencePointSettings:
    """Mean biology and selectivity, and an F that is exactly the one advised."""
    return settings.replace(averaged=True, fcv=0, ssbcv=0)


def _simulator(
    stock: LongRun,
    curves: Replicates,
    strength: Floats,
    mean_recruitment: float,
    settings: ReferencePointSettings,
) -> Simulator:
    past = stock.mean if settings.averaged else stock.yearly
    biology, shape = past.biology, strength.shape
    before_spawning = np.exp(-biology["m_before_spawning"] * biology["m"])
    ages = AgeSchedules(
        m=biology["m"],
        spawning_output=biology["stock_weight"] * biology["maturity"] * before_spawning,
        f_before_spawning=biology["f_before_spawning"],
        landings_weight=past.landings_weight,
        selectivity=past.selectivity,
        landed_fraction=past.landed_fraction,
        plus_group=stock.plus_group,
        delay=max(stock.linkage.delay, 0),
    )
    # Fcv is the sd of the innovations, so the error itself is wider.
    f_sd = settings.fcv / np.sqrt(1 - settings.fphi**2)
    futures = Futures(
        form=curves.form,
        theta=curves.theta,
        scale=curves.scale,
        strength=strength * stock.linkage.scale,
        biology_row=stream(settings, "biology").integers(len(ages.m), size=shape),
        fishery_row=stream(settings, "fishery").integers(len(ages.selectivity), size=shape),
        f_error=np.exp(f_sd * _unit_ar1(settings.fphi, settings, "advice")),
        ssb_error=np.exp(settings.ssbcv * _unit_ar1(0, settings, "assessment")),
    )
    return Simulator(stock, ages, futures, mean_recruitment * stock.linkage.scale)


def _unit_ar1(rho: Floats | float, settings: ReferencePointSettings, purpose: str) -> Floats:
    """Stationary series with an sd of 1, a row a replicate."""
    series = stream(settings, purpose).standard_normal((settings.years, settings.replicates))
    for year in range(1, settings.years):
        series[year] = rho * series[year - 1] + np.sqrt(1 - rho**2) * series[year]
    return np.ascontiguousarray(series.T)
