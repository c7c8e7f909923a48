"""How a working group sets future recruitment: typed values, or a rule over a span of years."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Annotated, Any, Literal, Self

from pydantic import Field, field_validator, model_validator

from engine.errors import InputError
from engine.records import Record

# The key of the method that stands for each stock's own assumption.
GROUP = "group"
FEWEST_ESTIMATES = 2
_MAX_YEARS = 500


@dataclass(frozen=True)
class YearSpan:
    """The years from `first` to `last`, either of which may be open, or else the `latest` few."""

    first: int | None = None
    last: int | None = None
    latest: int | None = None

    @classmethod
    def parse(cls, text: str | None) -> "YearSpan":
        """From "2000-2024", "1996-", "from 1996", "to 2017" or "last 10". Nothing is all years."""
        words = " ".join((text or "").lower().replace("–", "-").split())
        if words in ("", "all"):
            return cls()
        if found := re.fullmatch(r"(?:the )?last[ :-]?(\d{1,3})(?: years)?", words):
            return cls(latest=int(found[1]))
        if found := re.fullmatch(r"(?:from|since) (\d{1,4})(?: on)?", words):
            return cls(first=int(found[1]))
        found = re.fullmatch(r"(?:from )?(\d{1,4})? ?(?:-|:|to) ?(\d{1,4})?", words)
        if not found or not any(found.groups()):
            raise InputError(
                f"Recruitment years: write 2000-2024, from 1996, to 2017 or last 10, not {text!r}."
            )
        return cls(*(int(year) if year else None for year in found.groups()))

    def __str__(self) -> str:
        if self.latest is not None:
            return f"last {self.latest}"
        if self.first is None:
            return "" if self.last is None else f"to {self.last}"
        return f"from {self.first}" if self.last is None else f"{self.first}-{self.last}"


class RuleSettings(Record):
    """The settings of `fixed`, `geomean` and `resample`."""

    recruitment_values: tuple[Annotated[float, Field(gt=0, allow_inf_nan=False)], ...] = Field(
        default=(),
        title="Recruitment values",
        description="In the stock's unit, with no thousands marks: one value, or one a year "
        "joined by commas, from the first year that is forecast. The last is then held.",
    )
    recruitment_years: str | None = Field(
        default=None,
        title="Recruitment years",
        description="The span that is averaged or resampled, such as 2000-2024, from 1996 or "
        "last 10. By default the whole series.",
    )
    drop_last: int = Field(
        default=0,
        title="Last years dropped",
        description="Shorten the span by this many years at its end.",
        ge=0,
        le=_MAX_YEARS,
    )
    replace_last: int = Field(
        default=0,
        title="Last estimates replaced",
        description="Replace this many of the assessment's last recruitments too. A projection "
        "recomputes their survivors with the assessed F.",
        ge=0,
        le=_MAX_YEARS,
    )

    @field_validator("recruitment_values", mode="before")
    @classmethod
    def _values(cls, given: Any) -> Any:
        if isinstance(given, str):
            return [each for each in given.split(",") if each.strip()]
        if given is None:
            return ()
        return tuple(given) if isinstance(given, Iterable) else (given,)

    @field_validator("recruitment_years", mode="before")
    @classmethod
    def _years(cls, given: Any) -> str | None:
        if isinstance(given, tuple | list):
            given = "-".join("" if year is None else str(year) for year in given)
        return str(YearSpan.parse(None if given is None else str(given))) or None

    @model_validator(mode="after")
    def _span_has_years(self) -> Self:
        span, length = self.span, self.span.latest
        if span.first is not None and span.last is not None:
            if span.first > span.last:
                raise InputError(f"Recruitment years: {span} ends before it begins.")
            length = span.last - span.first + 1
        if length is not None and length - self.drop_last < FEWEST_ESTIMATES:
            dropped = f" with the last {self.drop_last} dropped" if self.drop_last else ""
            raise InputError(
                f"Recruitment years: {span}{dropped} leaves fewer than {FEWEST_ESTIMATES} years."
            )
        return self

    @property
    def span(self) -> YearSpan:
        """The recruitment years, before any are dropped."""
        return YearSpan.parse(self.recruitment_years)

    def rule_settings(self) -> dict[str, Any]:
        """Those of the four settings that were given."""
        return self.model_dump(include=set(RuleSettings.model_fields), exclude_defaults=True)


class Assumption(RuleSettings):
    """The rule that a stock's working group uses now."""

    method: Literal["fixed", "geomean", "resample"] = Field(title="Assumption")

    @model_validator(mode="after")
    def _settings_suit_the_method(self) -> Self:
        if self.method != "fixed":
            if self.recruitment_values:
                raise InputError(f"Recruitment values are for fixed, not for {self.method}.")
        elif not self.recruitment_values:
            raise InputError("Recruitment values: fixed needs at least one.")
        elif self.recruitment_years or self.drop_last:
            raise InputError("Recruitment years and last years dropped do not apply to fixed.")
        return self
