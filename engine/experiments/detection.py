"""Could a stock-recruit relationship be detected? The simulations of Sellinger (2023, 1.3.5).

SSB and recruitment are in units of their unfished values, which neither correlation depends on.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.random import Generator
from scipy import stats

from engine.curves.appraisal import SIGNIFICANCE
from engine.dcca import dcca, fluctuation_form
from engine.experiments.detection_design import DetectionDesign
from engine.records import Floats
from engine.regimes.null import stationary_ar1

STATISTICS = {"spearman": "Spearman", "dcca": "DCCA"}
QUANTILES = {"q025": 0.025, "q25": 0.25, "q50": 0.5, "q75": 0.75, "q975": 0.975}
# DCCA has no standard test, so its critical value comes from this many unrelated series.
CALIBRATION_SERIES = 5000


@dataclass(frozen=True)
class DetectionCase:
    """A level of every factor but sigma."""

    curve: str
    ssb_series: str
    steepness: float
    depletion: float


def median_recruitment(curve: str, steepness: float, ssb: Floats) -> Floats:
    """Equations 1.11 and 1.12, without the lognormal correction, which no correlation sees."""
    if curve == "ricker":
        return np.asarray(ssb * (5 * steepness) ** (1.25 * (1 - ssb)))
    return 4 * steepness * ssb / (1 - steepness + (5 * steepness - 1) * ssb)


def simulate_ssb(
    scenario: DetectionCase, rho: float, shape: tuple[int, int], rng: Generator
) -> Floats:
    """A row a series, between the depletion level and 1."""
    low, width = scenario.depletion, 1 - scenario.depletion
    if scenario.ssb_series == "uniform":
        return rng.uniform(low, 1, shape)
    normals = rng.standard_normal(shape)
    if scenario.ssb_series == "stretched":
        ssb = np.exp(stationary_ar1(normals, rho))
        bottom, top = np.quantile(ssb, [0.05, 0.95], axis=1, keepdims=True)
        return np.asarray((ssb / top) ** (np.log(low) / np.log(bottom / top)))
    # Equation 1.10 leaves its constant and variance open: these are the uniform's, whose draw
    # starts the series. Reflection at the bounds keeps SSB positive without tying any values.
    normals[:, 0] = rng.uniform(-np.sqrt(3), np.sqrt(3), shape[0])
    place = 0.5 + stationary_ar1(normals, rho) / np.sqrt(12)
    return np.asarray(low + width * (1 - np.abs(place % 2 - 1)))


def scaled_ranks(x: Floats) -> Floats:
    """Each row's ranks, centred and of length 1, so that a dot product is Spearman's rho."""
    n, ranks = x.shape[1], np.empty(x.shape)
    steps = (np.arange(n) - (n - 1) / 2) / np.sqrt(n * (n**2 - 1) / 12)
    np.put_along_axis(ranks, x.argsort(axis=1), steps[None], axis=1)
    return ranks


def spearman_critical(n: int) -> float:
    """The correlation above which the driver test, two-sided at 5%, finds a relationship."""
    t = stats.t.isf(SIGNIFICANCE / 2, n - 2)
    return float(t / np.sqrt(n - 2 + t**2))


def simulate_scenario(design: DetectionDesign, scenario: DetectionCase) -> pd.DataFrame:
    """A row per sigma and statistic. All scenarios share their draws, so contrasts are sharp.

    `detected` is the share of series that pass the test, and `false_alarm` the share that would
    with the same noise and no relationship. Both tests take the noise to be independent.
    """
    ssb_rng, noise_rng, null_rng = np.random.default_rng(design.seed).spawn(3)
    form = fluctuation_form(np.arange(design.years), design.window)
    shape = (CALIBRATION_SERIES, design.years)
    unrelated = dcca(
        np.log(simulate_ssb(scenario, design.ssb_rho, shape, null_rng)),
        null_rng.standard_normal(shape),
        form,
    )
    critical = [spearman_critical(design.years), np.quantile(unrelated, 1 - SIGNIFICANCE / 2)]

    shape = (design.replicates, design.years)
    ssb = simulate_ssb(scenario, design.ssb_rho, shape, ssb_rng)
    noise = stationary_ar1(noise_rng.standard_normal(shape), design.rho)
    log_ssb, ssb_ranks = np.log(ssb), scaled_ranks(ssb)
    centre = np.log(median_recruitment(scenario.curve, scenario.steepness, ssb))

    def correlations(x: Floats) -> tuple[Floats, Floats]:
        return np.vecdot(scaled_ranks(x), ssb_ranks), dcca(x, log_ssb, form)

    chance = correlations(noise)
    return pd.DataFrame(
        {
            **vars(scenario),
            "sigma": sigma,
            "statistic": name,
            "replicates": design.replicates,
            "detected": (values > limit).mean(),
            "false_alarm": (by_chance > limit).mean(),
            "critical": limit,
            **dict(zip(QUANTILES, np.quantile(values, list(QUANTILES.values())), strict=True)),
        }
        for sigma in design.sigma
        for name, values, by_chance, limit in zip(
            STATISTICS, correlations(centre + sigma * noise), chance, critical, strict=True
        )
    )
