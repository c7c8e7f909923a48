"""Covariates chosen in words: `sst:lag=1:group=heat,winter=nao:months=12-3`."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from typing import Any

from engine.covariates.covariate import DEMOGRAPHIC, Covariate
from engine.covariates.monthly import FileSeries
from engine.errors import InputError

ALL, NONE = "all", "none"
KEYS = ("lag", "delay", "group", "log", "months")


@dataclass(frozen=True)
class CovariateChoice:
    """One series by name, with the settings to change. `rename` lets a series be used twice."""

    name: str
    rename: str
    settings: dict[str, Any]


def parse_choices(text: str, names: Sequence[str]) -> list[CovariateChoice]:
    """The choices, where a comma, colon or equals sign may be part of one of the `names`."""
    known = "".join(f"{re.escape(name)}|" for name in sorted(names, key=len, reverse=True))
    pattern = rf"\s*(?:([^,:=]+)=)??\s*({known}[^,:=]+)\s*((?::[^,:]*)*)(?:,|$)"
    choices, place = [], 0
    while text[place:].strip():
        match = re.compile(pattern).match(text, place)
        if match is None:
            raise InputError(f"Covariates: {text[place:]!r} should be like sst:lag=1:delay=0.")
        name, place = match[2].strip(), match.end()
        settings = dict(_setting(name, part) for part in match[3].split(":")[1:])
        choices.append(CovariateChoice(name, (match[1] or "").strip(), settings))
    return choices


def _setting(name: str, text: str) -> tuple[str, Any]:
    key, equals, value = (part.strip() for part in text.partition("="))
    if key not in KEYS or not (value or (key == "log" and not equals)):
        raise InputError(
            f"Covariate {name}: {text!r} is no setting. Give lag=N, delay=N, group=NAME, "
            "months=2-6, log or log=false."
        )
    return key, value or True


def choose(
    own: Sequence[Covariate],
    outside: Sequence[FileSeries],
    text: str | None,
    defaults: dict[str, Any],
) -> list[Covariate]:
    """The covariates in use, followed by those of `own` that are not.

    With no `text`, that is every `outside` series and those of `own` already in use. A series from
    outside takes the place of one of the same name. `defaults` are settings for all of them.
    """
    sources: dict[str, Covariate | FileSeries] = {each.name: each for each in own}
    sources |= {each.name: each for each in outside}
    usual = [name for name, each in sources.items() if isinstance(each, FileSeries) or each.used]
    sets = {ALL: usual, NONE: [], DEMOGRAPHIC: [c.name for c in own if c.group == DEMOGRAPHIC]}
    chosen: dict[str, Covariate] = {}
    named: set[str] = set()
    for choice in parse_choices(text or ALL, list(sources)):
        if choice.name not in sources and choice.name not in sets:
            raise InputError(_unknown(choice.name, list(sources)))
        for name in [choice.name] if choice.name in sources else sets[choice.name]:
            made = _made(sources[name], choice, defaults)
            if made.name in named and choice.name in sources:
                raise InputError(f"Covariate {made.name} is chosen twice. Name one: new={name}.")
            # What is said of one series outranks what is said of a set, in either order.
            if made.name not in named:
                chosen[made.name] = made
            if choice.name in sources:
                named.add(made.name)
    return [*chosen.values(), *(c.replace(used=False) for c in own if c.name not in chosen)]


def _made(
    source: Covariate | FileSeries, choice: CovariateChoice, defaults: dict[str, Any]
) -> Covariate:
    settings = defaults | choice.settings
    months = settings.pop("months", None)
    if isinstance(source, FileSeries):
        monthly = source.months is not None
        source = source.annual(months if monthly else choice.settings.get("months"))
    elif "months" in choice.settings:
        raise InputError(f"{source.name} has one value a year, so months cannot be chosen.")
    return source.replace(**settings, name=choice.rename or source.name, used=True)


def _unknown(name: str, names: list[str]) -> str:
    near = get_close_matches(name, names, n=1)
    hint = f"Did you mean {near[0]}?" if near else f"Choose from {', '.join(names[:20])}."
    return f"there is no covariate {name!r}. {hint if names else 'The data have none.'}"
