"""The fishing between the assessment and the advice year, as users write it: `catch:15817`."""

from dataclasses import dataclass
from enum import StrEnum

from engine.advice.options import number_in
from engine.errors import InputError

NO_YEAR = "none"
MAX_YEARS = 5


class Interim(StrEnum):
    """What sets the fishing of an intermediate year."""

    STATUS_QUO = "status_quo"
    # Status quo F, unless that would catch more than the TAC.
    CAPPED = "status_quo_or_tac"
    TAC = "tac"
    UPTAKE = "uptake"
    CATCH = "catch"
    F = "f"
    MULTIPLIER = "multiplier"

    @property
    def takes_value(self) -> bool:
        """Whether a number follows it."""
        return self not in (Interim.STATUS_QUO, Interim.CAPPED, Interim.TAC)

    @property
    def needs_tac(self) -> bool:
        """Whether it is worked out from the TAC."""
        return self in (Interim.CAPPED, Interim.TAC, Interim.UPTAKE)


@dataclass(frozen=True)
class IntermediateYear:
    """A kind that takes no value has a `value` of 1: of status quo F, or of the TAC."""

    kind: Interim
    value: float = 1.0

    def __str__(self) -> str:
        return f"{self.kind}:{self.value:.12g}" if self.kind.takes_value else str(self.kind)


def parse_intermediate(text: str) -> tuple[IntermediateYear, ...]:
    """A step a year, joined by commas. There are none if the advice is for the first year."""
    if text.strip().lower() == NO_YEAR:
        return ()
    years = tuple(_year(word.strip().lower()) for word in text.split(","))
    if len(years) > MAX_YEARS:
        raise InputError(f"Intermediate year: give at most {MAX_YEARS} years.")
    return years


def _year(word: str) -> IntermediateYear:
    kind, colon, value = (part.strip() for part in word.partition(":"))
    if kind in tuple(Interim) and Interim(kind).takes_value == bool(colon):
        number = number_in(value) if colon else 1.0
        if number >= 0:
            return IntermediateYear(Interim(kind), number)
    raise InputError(
        f"Intermediate year: {word[:40]!r} is not understood. Write catch:15817, f:0.35, "
        "multiplier:0.9 or uptake:0.8, with no thousands mark, or else status_quo, tac, "
        f"status_quo_or_tac or {NO_YEAR}."
    )
