"""The settings that methods share. Page controls and command-line flags derive from these."""

from typing import Literal

from pydantic import Field

from engine.assumption import RuleSettings

CurveKey = Literal["ricker", "beverton_holt", "shepherd", "saila_lorda", "hockey_stick"]


class MethodSettings(RuleSettings):
    """Every method's settings, each a `Field` with a title, a description and a default.

    A method names the ones that it reads in `Method.settings`, and sees defaults for the rest.
    """

    pool_years: int = Field(
        default=10,
        title="Pool years",
        description="How many of the latest recruitments make up the recent past. "
        "A shorter series is used whole.",
        ge=3,
        le=500,
    )
    curve: CurveKey = Field(
        default="ricker",
        title="Curve",
        description="The stock-recruit curve whose residuals are resampled or modelled: ricker, "
        "beverton_holt, shepherd, saila_lorda or hockey_stick.",
    )
    bias_correction: bool = Field(
        default=False,
        title="Bias correction",
        description="Subtract half the variance from a centre fitted on logs, as Van Beveren et "
        "al. do. Such a centre is already a median, so this lowers the whole forecast.",
    )
    decline_at_low_ssb: bool = Field(
        default=False,
        title="Decline at low SSB",
        description="Below the lowest parent SSB seen, scale recruitment down in a straight line "
        "to zero, as AGEPRO's model 21 does. The stock needs SSB.",
    )
    rct3_shrink: bool = Field(
        default=True,
        title="Shrink to the mean",
        description="Count the tapered mean of assessed recruitment as one more prediction.",
    )
    rct3_min_se: float = Field(
        default=0.2,
        title="Least standard error",
        description="No prediction is weighted as if its log standard error were below this.",
        ge=0,
        le=10,
    )
    rct3_rescale: Literal["small", "all", "none"] = Field(
        default="small",
        title="Series rescaled",
        description="RCT3 adds 1 before it takes logs, which flattens a series of small numbers. "
        "Rescale those with a mean below 5 (small), all, or none.",
    )
    per_group: int = Field(
        default=1,
        title="Variables a group",
        description="The most variables that one model takes from a group of covariates.",
        ge=1,
        le=12,
    )
    cohort_smooth: bool = Field(
        default=True,
        title="Cohort smooth",
        description="Let models have a slow drift in recruitment over the years.",
    )
    ricker_covariate: str | None = Field(
        default=None,
        title="Ricker's covariate",
        description="The covariate in the Ricker curve; by default the first in use that is not "
        "demographic.",
    )
    future: Literal["resample", "hold", "trend", "series"] = Field(
        default="resample",
        title="Covariate's future",
        description="What becomes of the covariate once it is not known: resample a period, hold "
        "a value, resample with a trend, or follow a supplied series.",
    )
    future_from: int | None = Field(
        default=None,
        title="Resample from",
        description="The first year of the period; by default it has ten years.",
    )
    future_to: int | None = Field(
        default=None,
        title="Resample to",
        description="The last year of the period; by default the last that is known.",
    )
    future_value: float | None = Field(
        default=None,
        title="Value held",
        description="In the covariate's unit; by default the last that is known.",
        allow_inf_nan=False,
    )
    future_trend: float | None = Field(
        default=None,
        title="Trend a year",
        description="In the covariate's unit, from its last known year.",
        allow_inf_nan=False,
    )
    future_series: str | None = Field(
        default=None,
        title="Future series",
        description="Values from the first unknown year on, as 9.8,10.1 or 2031=9.8,2032=10.1. "
        "The last is then held.",
    )
