"""The settings that methods share. Page controls and command-line flags derive from these."""

from typing import Literal

from pydantic import Field

from engine.records import Record

CurveKey = Literal["ricker", "beverton_holt", "shepherd", "saila_lorda", "hockey_stick"]


class MethodSettings(Record):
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
