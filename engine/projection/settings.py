"""What a projection assumes, and the questions put to it. Flags and controls derive from these."""

import re
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, ConfigDict, Field, field_validator, model_validator

from engine.errors import InputError
from engine.forecast import Simulation
from engine.projection.harvest import MAX_F
from engine.projection.plan import Plan, parse_plan
from engine.records import FloatField, Record

MAX_YEARS = 200
MAX_PATH_YEARS = 5_000_000


def _several(given: Any) -> Any:
    if isinstance(given, str):
        return given.replace(",", " ").split()
    return (given,) if isinstance(given, int | float) else given


def _span(given: Any) -> str:
    text = "-".join(map(str, given)) if isinstance(given, tuple | list) else str(given)
    text = re.sub(r"\s*[-–:]\s*", "-", text.strip())
    if not re.fullmatch(r"\d{1,4}(-\d{1,4})?", text, re.ASCII):
        raise ValueError("should be a whole number, or two joined by a hyphen")
    return text


def ends(span: str) -> tuple[int, int]:
    """The lower and upper end of "2-4", or twice the one number."""
    numbers = [int(each) for each in span.split("-")]
    return min(numbers), max(numbers)


Span = Annotated[str, BeforeValidator(_span)]
Probability = Annotated[float, Field(gt=0, lt=1)]
Variation = Annotated[float, Field(ge=0, le=3)]


def optional_positive(title: str, description: str) -> Any:
    """A field for a number above zero, which may be left blank."""
    return Field(default=None, title=title, description=description, gt=0)


class ProjectionDesign(Record):
    """The settings of a projection besides its method, draws and seed."""

    model_config = ConfigDict(allow_inf_nan=False)

    years: int = Field(
        default=10, title="Years", description="Years to project.", ge=1, le=MAX_YEARS
    )
    harvest: str = Field(
        default="multiplier:1",
        title="Harvest",
        description="A step a year, the last repeated, as in catch:25000,f:0.3. The kinds are "
        "multiplier (of recent F), f, catch and rule (the target F of a hockey-stick "
        "rule).",
    )
    max_f: float = Field(
        default=MAX_F,
        title="Highest F",
        description="A catch that needs more F than this cannot be taken.",
        gt=0,
        le=20,
    )
    biology_years: Span = Field(
        default="3",
        title="Biology years",
        description="Weights, maturity and M are averaged over this many last years, or over a "
        "range such as 2011-2020.",
    )
    selectivity_years: Span = Field(
        default="3",
        title="Selectivity years",
        description="Selectivity and recent F are averaged over this many last years, or over a "
        "range.",
    )
    fbar_ages: Span | None = Field(
        default=None,
        title="Ages of F",
        description="F is the mean over these ages, such as 2-4. By default they are the "
        "assessment's, or else the most fished age.",
    )
    uncertainty: Literal["history", "assessment", "none"] = Field(
        default="history",
        title="Doubt about the stock",
        description="history: as much as assessments have really been revised. assessment: as the "
        "file states it. none: only recruitment varies, as in other tools.",
    )
    correct_retro: bool = Field(
        default=False,
        title="Correct by Mohn's rho",
        description="Divide the last numbers by 1 + the rho of SSB in the stock's "
        "earlier assessments.",
    )
    mohns_rho: float | None = Field(
        default=None,
        title="Mohn's rho",
        description="Divide the last numbers by 1 + this rho of SSB, from your own peels.",
        gt=-0.9,
        le=5,
    )
    start_cv: Annotated[tuple[Variation, ...], BeforeValidator(_several)] = Field(
        default=(0.0,),
        title="Starting CV",
        description="The CV of the starting numbers: one for all ages, or one for each age. "
        "It takes the place of any other doubt about them.",
        min_length=1,
    )
    process_sd: Variation = Field(
        default=0.0,
        title="Process noise",
        description="The sd of a yearly lognormal deviation in each cohort's survival.",
    )
    blim: float | None = optional_positive(
        "Blim", "The limit SSB. By default the stock's own, or else its lowest SSB."
    )
    bpa: float | None = optional_positive(
        "Bpa", "The precautionary SSB. By default the stock's own, or else 1.4 Blim."
    )
    btrigger: float | None = optional_positive(
        "Btrigger", "The SSB below which the rule lowers F. By default the stock's own, or Bpa."
    )
    bclosed: float = Field(
        default=0.0, title="Bclosed", description="The SSB at which the rule's F is zero.", ge=0
    )
    advice_year: int | None = optional_positive(
        "Advice year",
        "The first year that advice can change; the harvest plan holds until then. By default the "
        "second year.",
    )
    target_year: int | None = optional_positive(
        "Target year", "The year in which risk and rebuilding are judged. By default the last."
    )
    threshold: Literal["blim", "bpa"] = Field(
        default="blim",
        title="Threshold",
        description="The SSB that the profile is of: blim or bpa.",
    )
    risk: Probability = Field(
        default=0.05,
        title="Accepted risk",
        description="The accepted probability of SSB below the threshold in the target year.",
    )
    rebuild_target: float | None = optional_positive(
        "Rebuilding target", "The SSB to rebuild to. By default the stock's Bmsy, or else Bpa."
    )
    rebuild_probability: Probability = Field(
        default=0.5,
        title="Rebuilding probability",
        description="The wanted probability of reaching the rebuilding target.",
    )
    f_limit: float | None = optional_positive(
        "Overfishing F",
        "The F that P* is the chance of exceeding. By default the stock's Fmsy, or else F40%.",
    )
    p_star: Annotated[tuple[Probability, ...], BeforeValidator(_several)] = Field(
        default=(0.1, 0.2, 0.3, 0.4, 0.5),
        title="P*",
        description="Probabilities of overfishing in the advice year.",
        min_length=1,
        max_length=50,
    )

    @field_validator("harvest")
    @classmethod
    def _written_in_full(cls, text: str) -> str:
        return ",".join(map(str, parse_plan(text)))

    @model_validator(mode="after")
    def _plan_fits(self) -> Self:
        if len(self.plan) > self.years:
            raise InputError(f"Harvest: there are {len(self.plan)} steps for {self.years} years.")
        return self

    @property
    def has_usual_biology(self) -> bool:
        """Whether the biology years are left alone, so that a file's future years may apply."""
        return self.biology_years == ProjectionDesign.model_fields["biology_years"].default

    @property
    def plan(self) -> Plan:
        """The steps of `harvest`."""
        return parse_plan(self.harvest)


class ProjectionSettings(ProjectionDesign, Simulation):
    """With a stock and a method, these settle every number in a projection."""

    start_numbers: FloatField | None = Field(
        default=None,
        description="Numbers at the start of the first projected year: a row a bootstrap "
        "replicate, a column an age.",
    )

    @model_validator(mode="after")
    def _fits_in_memory(self) -> Self:
        if self.draws * self.years > MAX_PATH_YEARS:
            raise InputError(f"Draws times years should be at most {MAX_PATH_YEARS:,}.")
        if self.start_numbers is not None and any(self.start_cv):
            raise InputError("Give a starting CV or a bootstrap file, not both.")
        return self
