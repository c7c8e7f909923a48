"""A harvest plan as users write it: `catch:25000,f:0.3`. The last step holds from then on."""

import re
from dataclasses import dataclass
from enum import StrEnum

from engine.errors import InputError


class HarvestKind(StrEnum):
    """What a step's value is."""

    MULTIPLIER = "multiplier"
    F = "f"
    CATCH = "catch"
    RULE = "rule"


@dataclass(frozen=True)
class Step:
    """One year's harvest. The value of a rule is its target F."""

    kind: HarvestKind
    value: float

    def __str__(self) -> str:
        return f"{self.kind}:{self.value:.12g}"


Plan = tuple[Step, ...]
_NUMBER = r"(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d{1,2})?"


def parse_plan(text: str) -> Plan:
    """Steps joined by commas. A bare number is of the same kind as the step before it."""
    steps: list[Step] = []
    for word in filter(None, (part.strip() for part in re.split("[,;]", text.lower()))):
        match = re.fullmatch(rf"(?:([a-z]+)\s*[:= ]\s*)?({_NUMBER})", word, re.ASCII)
        kind = match and (match[1] or (steps and steps[-1].kind))
        if not match or kind not in tuple(HarvestKind) or len(word) > 40:
            raise InputError(
                f"Harvest: {word[:40]!r} is not a step. Write {', '.join(HarvestKind)}, each "
                "with a colon and a number that is not negative, as in catch:25000,f:0.3."
            )
        if not match[1] and re.match(r"0\d", word):
            raise InputError(f"Harvest: commas part the years, so write ...,{word} without one.")
        steps.append(Step(HarvestKind(str(kind)), float(match[2])))
    if not steps:
        raise InputError("Harvest: give at least one step, such as multiplier:1.")
    return tuple(steps)


def over_years(plan: Plan, years: int) -> Plan:
    """A step for each of `years`."""
    return (plan + plan[-1:] * years)[:years]
