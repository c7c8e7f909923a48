"""Six simulated stocks for the first launch, each from an age-structured model and a fixed seed."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from engine.at_age import AtAge
from engine.covariates.covariate import Covariate
from engine.records import Floats
from engine.stock import Stock

YEARS = np.arange(1971, 2026)
AGES = np.arange(1, 11)
BURN_IN = 30
SPAN = BURN_IN + len(YEARS)
# Thousands of recruits, and kilograms a fish, so that biomass is in tonnes.
UNFISHED_RECRUITMENT = 100_000.0
WEIGHT = 4 * (1 - np.exp(-0.25 * AGES)) ** 3
MATURITY = 1 / (1 + np.exp(-2.5 * (AGES - 3))) * (AGES > 1)
SELECTIVITY = 1 / (1 + np.exp(-2.5 * (AGES - 2.5)))
M = 0.3


@dataclass(frozen=True)
class Character:
    """How a stock's recruitment is made: a curve of depletion, times exp of the deviations."""

    name: str
    description: str
    curve: Callable[[float], float]
    deviations: Callable[[Generator], Floats]
    peak_f: float
    seed: int
    # F as a share of its peak, at 0, 22, 32 and 44 years from the start.
    fishery: tuple[float, ...] = (0.1, 1, 1, 0.4)


def _beverton_holt(steepness: float) -> Callable[[float], float]:
    return lambda s: 4 * steepness * s / (1 - steepness + (5 * steepness - 1) * s)


def _ar1(rng: Generator, rho: float, sigma: float) -> Floats:
    series = rng.normal(0, sigma, SPAN)
    for year in range(1, SPAN):
        series[year] = rho * series[year - 1] + np.sqrt(1 - rho**2) * series[year]
    return series


def _temperature() -> Floats:
    """A warming sea, in degrees about its early mean."""
    return _ar1(np.random.default_rng(60), 0.4, 0.5) + np.linspace(-0.6, 1, SPAN).clip(min=0)


CHARACTERS = (
    Character(
        "Regime shift",
        "Productivity drops by about two thirds in 1998 and stays low.",
        _beverton_holt(0.98),
        lambda rng: _ar1(rng, 0, 0.35) - 1.1 * (np.arange(SPAN) >= BURN_IN + 1998 - YEARS[0]),
        peak_f=0.8,
        seed=1,
        fishery=(0.5, 1, 0.15, 0.1),
    ),
    Character(
        "Strong curve",
        "A Beverton-Holt curve of low steepness, with little noise and a deep depletion.",
        _beverton_holt(0.5),
        lambda rng: _ar1(rng, 0, 0.2),
        peak_f=0.55,
        seed=2,
    ),
    Character(
        "Dome",
        "A Ricker curve: recruitment is highest at an intermediate SSB.",
        lambda s: s * np.exp(2.8 * (1 - s)),
        lambda rng: _ar1(rng, 0, 0.25),
        peak_f=1.7,
        seed=3,
    ),
    Character(
        "Autocorrelated",
        "Good and bad years come in runs, with a lag-1 correlation of 0.8.",
        _beverton_holt(0.95),
        lambda rng: _ar1(rng, 0.8, 0.55),
        peak_f=0.35,
        seed=34,
    ),
    Character(
        "Spasmodic",
        "Most year classes are weak, and about one in eight is enormous.",
        _beverton_holt(0.95),
        lambda rng: _ar1(rng, 0, 0.45) - 0.8 + 2.6 * (rng.random(SPAN) < 0.125),
        peak_f=0.3,
        seed=5,
    ),
    Character(
        "Temperature-driven",
        "Recruitment halves for each degree of warming in the spawning year.",
        _beverton_holt(0.9),
        lambda rng: _ar1(rng, 0, 0.2) - np.log(2) * np.roll(_temperature(), 1),
        peak_f=0.35,
        seed=6,
    ),
)


def example_stocks() -> list[Stock]:
    """The stocks, each with at-age data, reference points and a sea temperature."""
    return [_simulate(character) for character in CHARACTERS]


def _simulate(character: Character) -> Stock:
    fishery = np.interp(np.arange(SPAN) - BURN_IN, [0, 22, 32, 44], character.fishery)
    f = character.peak_f * fishery[:, None] * SELECTIVITY
    deviations = character.deviations(np.random.default_rng(character.seed))

    numbers = np.empty((SPAN, len(AGES)))
    numbers[0] = UNFISHED_RECRUITMENT * np.exp(-M * (AGES - 1))
    numbers[0, -1] /= 1 - np.exp(-M)
    unfished_ssb = numbers[0] @ (WEIGHT * MATURITY)
    for year in range(1, SPAN):
        depletion = numbers[year - 1] @ (WEIGHT * MATURITY) / unfished_ssb
        recruits = UNFISHED_RECRUITMENT * character.curve(depletion) * np.exp(deviations[year])
        survivors = numbers[year - 1] * np.exp(-f[year - 1] - M)
        numbers[year] = recruits, *survivors[:-2], survivors[-2:].sum()

    numbers, f, every = numbers[BURN_IN:], f[BURN_IN:], np.ones((len(YEARS), len(AGES)))
    at_age = AtAge(
        years=YEARS,
        ages=AGES,
        numbers=numbers,
        f=f,
        m=M * every,
        stock_weight=WEIGHT * every,
        catch_weight=WEIGHT * every,
        maturity=MATURITY * every,
        f_before_spawning=0 * every,
        m_before_spawning=0 * every,
        catch_numbers=numbers * f / (f + M) * (1 - np.exp(-f - M)),
        fbar_ages=(4, 8),
    )
    sea = Covariate(
        name="Sea temperature (simulated)",
        years=YEARS,
        values=9 + _temperature()[BURN_IN:],
        unit="°C",
        lag=1,
    )
    return Stock(
        name=character.name,
        description=character.description,
        simulated=True,
        source="Simulated example",
        years=YEARS,
        recruitment=numbers[:, 0],
        ssb=at_age.ssb(),
        recruitment_age=int(AGES[0]),
        recruitment_unit="thousands",
        ssb_unit="t",
        at_age=at_age,
        covariates=(sea,),
        reference_points={"blim": 0.15 * unfished_ssb, "bpa": 0.21 * unfished_ssb},
    )
