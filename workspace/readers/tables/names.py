"""What a column holds, told from its heading."""

import re
import unicodedata
from dataclasses import dataclass
from difflib import get_close_matches
from functools import lru_cache

from workspace.readers.tables.cells import FOOTNOTE_MARKS, plain
from workspace.readers.tables.quantiles import split_quantile
from workspace.readers.tables.vocabulary import (
    DERIVED,
    FILLERS,
    FOREIGN_AGE,
    ONLY_ALONE,
    QUANTITIES,
    ROLES,
    SPREADS,
    UNIT,
)
from workspace.readers.units import described_age, plain_unit

BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
LOGARITHM = re.compile(
    r"(?i)(?<![a-z])(ln|log_?e(?![a-z])|natural log|log[_ ]?(?:10|2)(?!\d)|log)(?:arithm)?"
    r"(?:[ _-](?:scale|transformed))?"
)
YEARS = ("year", "year_class")
# Shorter words differ by a letter without being misspelt.
SHORTEST_MISSPELT = 9


@dataclass(frozen=True)
class Meaning:
    """A heading, understood. `role` is a key of `ROLES` or `QUANTITIES`, or empty."""

    role: str = ""
    # For recruitment and SSB: low, high, sd or cv, if the column holds their uncertainty.
    spread: str = ""
    # Words that qualify the quantity, as in "cod recruitment" or "SSB 2019".
    rest: str = ""
    # A logarithm, ratio or the like of the quantity, and so never the quantity itself.
    derived: bool = False
    unit: str = ""
    age: int | None = None
    # For a bound, the probability that lies outside it.
    tail: float = 0.025
    # For the logarithm of the quantity itself, its base: e, 10, 2, or "log" if none is given.
    logarithm: str = ""


def squashed(heading: str) -> str:
    """A heading in lower case, with only its letters and digits."""
    letters = unicodedata.normalize("NFKD", heading).casefold()
    return unicodedata.normalize("NFC", "".join(filter(str.isalnum, letters)))


def without_brackets(heading: str) -> str:
    return " ".join(BRACKETS.sub(" ", heading).split()) or heading


def plain_role(heading: str) -> str:
    """The role of a heading that is no quantity. "Année / Year" gives it in two languages."""
    outside = BRACKETS.sub(" ", plain(heading[:200])).rstrip(FOOTNOTE_MARKS + " ")
    if role := ROLES.get(squashed(outside), ""):
        return role
    roles = {ROLES.get(squashed(part), "") for part in outside.split("/")}
    return roles.pop() if len(roles) == 1 else ""


@lru_cache(maxsize=4096)
def meaning_of(heading: str) -> Meaning:
    """Read a heading such as Yr, rec_cv, ln(R), "SSB (t)" or "Recruits (age 1, thousands)"."""
    heading = plain(heading[:200]).rstrip(FOOTNOTE_MARKS)
    heading = FOREIGN_AGE.sub(lambda match: f" age {match[1] or match[2]} ", heading).strip()
    role = plain_role(heading)
    if role and not (role == "recruitment_age" and described_age(heading) is not None):
        return Meaning(role)
    return _logarithm(heading) or _in_two_languages(heading) or _measure(heading)


def _logarithm(heading: str) -> Meaning | None:
    if not (match := LOGARITHM.search(heading)):
        return None
    rest = f"{heading[: match.start()]} {heading[match.end() :]}".strip(" _.")
    of = _measure(rest[1:-1] if re.fullmatch(r"[(\[].*[)\]]", rest) else rest)
    if not of.role:
        return None
    if of.derived or of.spread:
        return Meaning(of.role, derived=True)
    base = "log" if match[1].casefold() == "log" else re.sub(r"\D", "", match[1]) or "e"
    return Meaning(of.role, "", of.rest, True, of.unit, of.age, logarithm=base)


def _in_two_languages(heading: str) -> Meaning | None:
    """Recrutement / Recruitment is no ratio, as R/SSB is."""
    first, _, second = heading.partition("/")
    if min(len(first), len(second)) < 3:
        return None
    one, other = _measure(first), _measure(second)
    same = one.role and (one.role, one.rest) == (other.role, other.rest)
    return other if same and squashed(first) not in squashed(second) else None


def _measure(heading: str) -> Meaning:
    quantile, heading = split_quantile(heading)
    outside, inside = BRACKETS.sub(" ", heading), BRACKETS.findall(heading)
    age = 0 if squashed(outside) == "recruit0" else described_age(heading)
    ageless = re.sub(r"(?i)(?<![a-z])age[\s_.-]*\d+\+?|(?<=recruit)_0$", " ", outside)
    words, aside = _words(ageless), _words(" ".join(inside))
    spread, tail = _spread([squashed(word) for word in words + aside], quantile)
    units = [word for word in words if UNIT.fullmatch(squashed(word))]
    core = [
        word
        for word in words
        if word not in units and squashed(word) not in SPREADS
        if not _is_filler(word, len(words))
    ]
    unit = _unit(inside) or plain_unit(" ".join(units).lower())
    if re.search(r"_t(?:$|[+-]\d)", outside) and (len(core[0] if core else "") == 1):
        # In R_t and S_t-1, t is time and not tonnes.
        unit = _unit(inside)
    derived = "/" in outside or any(DERIVED.fullmatch(squashed(word)) for word in core)
    for length in range(min(len(core), 4), 0, -1):
        for start in range(len(core) - length + 1):
            name = squashed("".join(core[start : start + length]))
            if role := QUANTITIES.get(name) or (length == len(core) and _misspelt(name)):
                rest = _rest(ageless, core[:start] + core[start + length :])
                # A lone R or S means something only alone or joined to a name, as in cod_R.
                vague = name in ONLY_ALONE or (len(name) == 1 and "_" not in ageless)
                if not (rest and vague):
                    return Meaning(role, spread, rest, derived, unit, age, tail)
    if not core and age is not None:
        return Meaning("recruitment", spread, f"age {age}", False, unit, age, tail)
    if match := re.fullmatch(r"(.+)devs?", squashed(outside)):
        return Meaning(QUANTITIES.get(match[1], ""), derived=True, unit=unit)
    return Meaning(spread="" if core else spread, unit=unit, tail=tail)


def _is_filler(word: str, words: int) -> bool:
    """The A of "rec_A" names a stock, though the a of "recrues a l'age 1" is a filler."""
    named = len(word) == 1 and word.casefold() in "aldi" and words <= 2
    return not named and FILLERS.fullmatch(squashed(word)) is not None


def _spread(words: list[str], quantile: float | None) -> tuple[str, float]:
    spread = next((SPREADS[word] for word in words if word in SPREADS), "")
    if spread in ("low", "high"):
        # In "lower 90%" the number is the interval's, and in "upper (97.5%)" the bound's.
        width = 0.9 if {"90", "l90", "u90"} & set(words) else quantile or 0.95
        return spread, round((1 - width) / 2 if 0.5 <= width <= 0.95 else min(width, 1 - width), 4)
    if spread or quantile in (None, 0.5):
        return spread, 0.025
    share = quantile or 0
    return "low" if share < 0.5 else "high", round(min(share, 1 - share), 4)


def _misspelt(name: str) -> str:
    """The role of a long word that lacks, adds or changes a letter."""
    if len(name) < SHORTEST_MISSPELT:
        return ""
    alike = [word for word in QUANTITIES if word[0] == name[0] and abs(len(word) - len(name)) < 2]
    return next((QUANTITIES[word] for word in get_close_matches(name, alike, 1, 0.9)), "")


def _words(text: str) -> list[str]:
    breaks = r"(?<=[a-z]{2})(?=[A-Z\d])|(?<=SSB)(?=[A-Za-z\d])|[\d.,]+ ?%|(?=[上下]限)"
    return re.findall(r"[^\W_]+", re.sub(breaks, " ", text))


def _rest(heading: str, words: list[str]) -> str:
    """The stretch of the heading from the first of `words` to the last, as it was spelled."""
    if not words:
        return ""
    return heading[heading.find(words[0]) : heading.rfind(words[-1]) + len(words[-1])]


def _unit(bracketed: list[str]) -> str:
    for text in bracketed:
        text = re.sub(r"(?i)\b(at )?age[\s_-]*\d+\+?|^(in|en|i)\b", "", text).strip(" ,;")
        if any(UNIT.fullmatch(squashed(word)) for word in _words(text)) or re.search(
            r"(?i)10\W?[\d³⁶⁹]|1e\d|egg|number|individual|pound|lb|°|%$|^[gm]$", text
        ):
            return plain_unit(text)
    return ""
