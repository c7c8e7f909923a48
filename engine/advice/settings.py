"""What a table of catch options assumes. Flags, keywords and controls derive from these."""

from typing import Any, Literal, Self

from pydantic import ConfigDict, Field, field_validator, model_validator

from engine.advice.intermediate import NO_YEAR, IntermediateYear, parse_intermediate
from engine.advice.options import number_in, parse_options
from engine.errors import InputError
from engine.projection.settings import ProjectionSettings, Span, optional_positive
from engine.records import Record

# A projection's settings that have no part in catch options.
UNUSED = frozenset(
    {"years", "harvest", "bclosed", "target_year", "threshold", "risk", "f_limit", "p_star"}
    | {"rebuild_target", "rebuild_probability"}
)
STATUS_QUO_RULES = ("mean", "last")
NEXT_F_RULES = ("status_quo", "repeat", "repeat_f")


def _rule_or_f(given: Any, rules: tuple[str, ...]) -> str:
    text = str(given).strip().lower()
    if text not in rules and number_in(text) < 0:
        raise ValueError(f"should be {', '.join(rules)} or an F")
    return text if text in rules else f"{number_in(text):.12g}"


class AdviceDesign(Record):
    """The settings that catch options add to a projection's."""

    model_config = ConfigDict(allow_inf_nan=False)

    options: str | None = Field(
        default=None,
        title="Options",
        description="The rows, as in msy,f:0.26,catch:12000,ssb_next:blim. The first is the "
        "advice. The kinds are msy, rule, f, multiplier, catch, ssb and ssb_next, and in percent "
        "tac_change, advice_change, catch_change and ssb_change. By default the standard rows that "
        "the reference points allow.",
    )
    intermediate: str | None = Field(
        default=None,
        title="Intermediate year",
        description="status_quo (the default), f:0.35, multiplier:0.9, catch:15817, tac, "
        "uptake:0.8 (a share of the TAC), status_quo_or_tac (whichever catches less), or none. "
        "For several years, join them by commas.",
    )
    status_quo: str = Field(
        default="mean",
        title="Status quo F",
        description="mean: F averaged over the selectivity years. last: that pattern scaled to the "
        "last year's F. Or a number.",
    )
    next_f: str = Field(
        default="status_quo",
        title="F after the advice year",
        description="It matters where spawning follows some fishing. status_quo, but none after "
        "zero catch; repeat: the row's own F; repeat_f: that in rows of F, and status quo in the "
        "others; or a number.",
    )
    tac: float | None = Field(
        default=None, title="TAC", description="The TAC of the year before the advice year.", ge=0
    )
    last_advice: float | None = Field(
        default=None, title="Last advice", description="The catch advised for that year.", ge=0
    )
    fmsy: float | None = optional_positive("FMSY", "By default the stock's own.")
    fmsy_lower: float | None = optional_positive("FMSY lower", "By default the stock's own.")
    fmsy_upper: float | None = optional_positive("FMSY upper", "By default the stock's own.")
    fpa: float | None = optional_positive("Fpa", "By default the stock's own.")
    flim: float | None = optional_positive("Flim", "By default the stock's own.")
    centre: Literal["deterministic", "median"] = Field(
        default="deterministic",
        title="Central columns",
        description="deterministic: from the assessment's own numbers and median recruitment. "
        "median: medians of the simulated paths.",
    )
    future_inputs: bool = Field(
        default=True,
        title="Use the file's future years",
        description="Use the weights, maturity, M and selectivity that the file gives for the "
        "years of the forecast, in place of recent means.",
    )
    discard_ages: Span | None = Field(
        default=None,
        title="Ages of discards' F",
        description="F of discards is the mean over these ages. By default the ages of F.",
    )
    discard_rate: float | None = Field(
        default=None,
        title="Discard rate",
        description="For an assessment of landings alone: the share of the catch, by weight, that "
        "is discarded. Catch is then landings / (1 - rate).",
        ge=0,
        lt=1,
    )

    @field_validator("options", mode="before")
    @classmethod
    def _options_in_full(cls, given: Any) -> str | None:
        if given is None:
            return None
        listed = given if isinstance(given, list | tuple) else str(given)
        return ",".join(map(str, parse_options(listed)))

    @field_validator("intermediate", mode="before")
    @classmethod
    def _intermediate_in_full(cls, given: Any) -> str | None:
        if given is None:
            return None
        text = ",".join(map(str, given)) if isinstance(given, list | tuple) else str(given)
        return ",".join(map(str, parse_intermediate(text))) or NO_YEAR

    @field_validator("status_quo", mode="before")
    @classmethod
    def _status_quo(cls, given: Any) -> str:
        return _rule_or_f(given, STATUS_QUO_RULES)

    @field_validator("next_f", mode="before")
    @classmethod
    def _next_f(cls, given: Any) -> str:
        return _rule_or_f(given, NEXT_F_RULES)

    @property
    def intermediate_years(self) -> tuple[IntermediateYear, ...] | None:
        """The steps of `intermediate`, or None if it is not given."""
        return None if self.intermediate is None else parse_intermediate(self.intermediate)


class AdviceSettings(AdviceDesign, ProjectionSettings):
    """With a stock and a method, these settle every number in its catch options."""

    @model_validator(mode="after")
    def _tac_is_given(self) -> Self:
        for year in self.intermediate_years or ():
            if year.kind.needs_tac and self.tac is None:
                raise InputError(f"Intermediate year: {year.kind} needs the TAC (--tac).")
        return self
