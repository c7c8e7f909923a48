"""The settings of the detectors. Page controls and command-line flags derive from these."""

from typing import Literal

from pydantic import Field

from engine.records import Record

MIN_REGIME_YEARS = 6


class DiagnosisSettings(Record):
    """The one choice in a diagnosis, whose regimes are PELT's."""

    regimes: Literal["mean", "mean_and_variance"] = Field(
        default="mean", title="Regimes", description="Shifts in mean or mean_and_variance."
    )


class DetectorSettings(Record):
    """What each detector takes for a shift. The defaults are Sellinger's, where she has one."""

    min_years: int = Field(
        default=MIN_REGIME_YEARS,
        title="Shortest regime",
        description="PELT: the fewest years in a regime.",
        ge=3,
        le=50,
    )
    threshold: float = Field(
        default=0.75,
        title="Probability threshold",
        description="Barry-Hartigan: the probability of a change that counts as a shift.",
        gt=0,
        lt=1,
    )
    p0: float = Field(
        default=0.2,
        title="Change prior p0",
        description="Barry-Hartigan: the prior's upper limit on the yearly chance of a change.",
        ge=0.01,
        le=1,
    )
    w0: float = Field(
        default=0.2,
        title="Noise prior w0",
        description="Barry-Hartigan: the prior's upper limit on the share of variance that is "
        "noise. A lower one looks for larger shifts.",
        ge=0.01,
        le=0.9,
    )
    residual_limit: float = Field(
        default=2,
        title="Residual limit",
        description="Local level: a standardised step beyond this, up or down, is a shift.",
        gt=0,
        le=10,
    )
    state_years: int = Field(
        default=3,
        title="Shortest state",
        description="Hidden Markov: the years that a state must last for a switch to be a shift.",
        ge=1,
        le=50,
    )
    tolerance: int = Field(
        default=2,
        title="Tolerance",
        description="A shift within this many years of a date counts as being at that date.",
        ge=0,
        le=10,
    )


class RegimeSettings(DetectorSettings):
    """The detectors' settings for one stock, and those of its null."""

    pelt: Literal["mean", "mean_and_variance"] = Field(
        default="mean",
        title="PELT looks for shifts in",
        description="PELT looks for shifts in the mean, or in the mean_and_variance.",
    )
    simulations: int = Field(
        default=499,
        title="No-shift series",
        description="Autocorrelated series with no shift to compare with. 0 skips the comparison.",
        ge=0,
        le=2000,
    )
    null_rho: float | None = Field(
        default=None,
        title="Their autocorrelation",
        description="The lag-1 autocorrelation of the no-shift series. By default the stock's own.",
        ge=-0.98,
        le=0.98,
    )
    seed: int = Field(
        default=1, title="Seed", description="The same seed gives the same result.", ge=0, lt=2**53
    )
