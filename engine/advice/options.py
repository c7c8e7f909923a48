"""The rows of a catch options table as users write them: `msy,f:0.26,ssb_next:blim`."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum
from math import inf, isfinite
from urllib.parse import unquote

from engine.errors import InputError
from engine.numbers import brief, spoken

MAX_OPTIONS = 200
MAX_LABEL = 120
STATUS_QUO, YEAR_BEFORE = "status_quo", "intermediate"
F_POINTS = {
    "fmsy": "FMSY",
    "fmsy_lower": "FMSY lower",
    "fmsy_upper": "FMSY upper",
    "fpa": "Fpa",
    "flim": "Flim",
}
SSB_POINTS = {"blim": "Blim", "bpa": "Bpa", "btrigger": "MSY Btrigger"}
POINTS = F_POINTS | SSB_POINTS


class Target(StrEnum):
    """What a row sets in the advice year. Changes are in percent."""

    MSY = "msy"
    RULE = "rule"
    F = "f"
    MULTIPLIER = "multiplier"
    CATCH = "catch"
    TAC_CHANGE = "tac_change"
    ADVICE_CHANGE = "advice_change"
    CATCH_CHANGE = "catch_change"
    SSB = "ssb"
    SSB_NEXT = "ssb_next"
    SSB_CHANGE = "ssb_change"

    @property
    def names(self) -> tuple[str, ...]:
        """The words that may stand for its value."""
        if self is Target.F:
            return (*F_POINTS, STATUS_QUO, YEAR_BEFORE)
        if self in (Target.MSY, Target.RULE):
            return tuple(F_POINTS)
        return tuple(SSB_POINTS) if self in (Target.SSB, Target.SSB_NEXT) else ()

    @property
    def is_change(self) -> bool:
        """Whether its value is a change in percent."""
        return self.endswith("_change")

    @property
    def sets_catch(self) -> bool:
        """Whether the catch is the same whatever the stock does."""
        return self is Target.CATCH or (self.is_change and self is not Target.SSB_CHANGE)


@dataclass(frozen=True)
class Option:
    """`value` is a number, or one of the target's `names`. `title` is the user's own."""

    target: Target
    value: float | str
    title: str = ""

    @property
    def key(self) -> str:
        """As the `option` column has it."""
        if self.target is Target.MSY and self.value == "fmsy":
            return str(self.target)
        return (
            f"{self.target}:{self.value if isinstance(self.value, str) else f'{self.value:.12g}'}"
        )

    def __str__(self) -> str:
        title = re.sub("[%,]", lambda found: f"%{ord(found[0]):X}", self.title)
        return f"{self.key}={title}" if title else self.key

    def label(self, year: int) -> str:
        """The row's name in a table of advice for `year`."""
        if self.title:
            return self.title
        if self.value == STATUS_QUO:
            return "Status quo F"
        if isinstance(self.value, str):
            named = {YEAR_BEFORE: f"F({year - 1})", **POINTS}
            value = named[self.value]
        elif self.target.is_change:
            sign = "+" if self.value > 0 else "−"
            value = f" {sign} {brief(abs(self.value), 6)}%" if self.value else ""
        else:
            value = brief(self.value, 8 if self.value > 100 else 4)
        return {
            Target.MSY: "MSY approach" if self.value == "fmsy" else f"MSY approach with {value}",
            Target.RULE: f"MSY rule with F = {value}",
            Target.F: f"F = {value}",
            Target.MULTIPLIER: f"F = {value} × status quo F",
            Target.CATCH: f"Catch({year}) = {value}",
            Target.TAC_CHANGE: f"TAC({year - 1}){value}",
            Target.ADVICE_CHANGE: f"Advice({year - 1}){value}",
            Target.CATCH_CHANGE: f"Catch({year - 1}){value}",
            Target.SSB: f"SSB({year}) = {value}",
            Target.SSB_NEXT: f"SSB({year + 1}) = {value}",
            Target.SSB_CHANGE: f"SSB({year + 1}) = SSB({year}){value}",
        }[self.target]


_SHORT = {"msy": "msy:fmsy", "rule": "rule:fmsy", "tac": "tac_change:0", STATUS_QUO: "f:status_quo"}


def parse_options(given: str | Iterable[str]) -> tuple[Option, ...]:
    """From text with commas, or a list. A row may end with `=` and its own title."""
    words = given.split(",") if isinstance(given, str) else map(str, given)
    options = tuple(parse_option(word) for word in words if word.strip())
    if not 0 < len(options) <= MAX_OPTIONS:
        raise InputError(f"Options: give from 1 to {MAX_OPTIONS}, as in f:0.26,catch:12000.")
    return options


def parse_option(text: str) -> Option:
    """One row."""
    written, _, title = text.partition("=")
    written = written.strip().lower()
    kind, colon, value = (part.strip() for part in _SHORT.get(written, written).partition(":"))
    if not colon or kind not in tuple(Target):
        raise InputError(
            f"Options: {text.strip()[:40]!r} is not an option. Write one of {', '.join(Target)}, "
            "with a colon and a value that has no thousands mark, as in f:0.26,catch:12000."
        )
    target, title = Target(kind), " ".join(unquote(title).split())[:MAX_LABEL]
    if value in target.names:
        return Option(target, value, title)
    least = -100 if target.is_change else 0
    number = number_in(value.removesuffix("%") if target.is_change else value)
    if number < least:
        wanted = "a percentage of −100 or more" if least else "a number that is not negative"
        named = f", or one of {spoken(target.names)}" if target.names else ""
        raise InputError(f"Options: {target} takes {wanted}{named}, not {value[:40]!r}.")
    return Option(target, number, title)


def number_in(text: str) -> float:
    """The number, or minus infinity if the text is none."""
    try:
        number = float(text.replace("−", "-"))
    except ValueError:
        return -inf
    return number + 0.0 if isfinite(number) else -inf
