"""The sections that give values at age: means with CVs, another section's, or a file of draws."""

from collections.abc import Callable

import numpy as np

from engine.agepro.case import ListedAtAge, UncertainAtAge
from engine.numbers import brief
from engine.records import Floats
from workspace.agepro.general import General
from workspace.agepro.sections import LARGEST, AgeproSection
from workspace.readers.contract import File
from workspace.readers.decoding import decode
from workspace.readers.limits import MAX_ROWS, require_within

Fetch = Callable[[str], File]

# A flag of -n in one of these means the same values as the nth.
WEIGHTS = ("STOCK_WEIGHT", "SSB_WEIGHT", "MEAN_WEIGHT", "CATCH_WEIGHT", "DISC_WEIGHT")
BY_AGE = (*WEIGHTS, "NATMORT", "MATURITY", "FISHERY", "DISCARD")
BY_FLEET = ("CATCH_WEIGHT", "DISC_WEIGHT", "FISHERY", "DISCARD")
BOUNDED = (*WEIGHTS, "NATMORT")


def read_by_age(
    section: AgeproSection, general: General, limit: float, fetch: Fetch
) -> UncertainAtAge | ListedAtAge | str:
    """A name in place of values is that of the section whose draws are used."""
    source, varies = section.row(2, "the two flags", low=-LARGEST)
    lowest = -WEIGHTS.index(section.name) if section.name in WEIGHTS else 0
    flag = section.whole(source, "the first flag", lowest, 1)
    if flag < 0:
        return WEIGHTS[-flag - 1].lower()
    years = len(general.years) if section.whole(varies, "the second flag", 0, 1) else 1
    fleets, ages = general.fleets if section.name in BY_FLEET else 1, len(general.ages)
    if flag == 1:
        return _listed(section, fetch(section.text("the file's name")), years, fleets, ages, limit)
    highest = LARGEST if section.name in BOUNDED else limit
    mean = section.rows(fleets * years, ages, "the values at age", high=highest)
    _require_selection(section, mean)
    cv = section.rows(fleets, ages, "the CVs at age", high=10)
    mean = mean.reshape(fleets, years, ages).swapaxes(0, 1)
    if (mean > limit).any():
        over = f"a mean of {brief(mean.max())} is above the bound of {brief(limit)} (see [BOUNDS])"
        if ((mean > limit) & (cv < 1e-6)).any():
            raise section.error(f"{over}, and with a CV of 0 no draw can be under it")
        section.caution(f"{over}. As in AGEPRO, every draw is kept under it, which lowers the mean")
    return UncertainAtAge(mean, cv, limit)


def _listed(
    section: AgeproSection, file: File, years: int, fleets: int, ages: int, limit: float
) -> ListedAtAge:
    """A line holds every fleet's ages. Selectivity is scaled later, so it has no limit."""
    listing = AgeproSection(file.name, section.name, 1)
    lines = enumerate(map(str.strip, decode(file).text.split("\n")), 1)
    listing.lines = [(n, line) for n, line in lines if line and not line.startswith("#")]
    require_within(len(listing.lines), MAX_ROWS, "rows", file.name)
    rows = listing.rows(max(len(listing.lines), 1), fleets * ages, "the values at age", -LARGEST)
    _require_selection(listing, rows.reshape(-1, ages))
    kept = rows.clip(0, np.inf if section.name == "FISHERY" else limit)
    section.cautions += listing.cautions
    if (kept != rows).any():
        section.caution(
            f"as in AGEPRO, the values of {file.name} are held from 0 to {brief(limit)}"
        )
    return ListedAtAge(kept.reshape(-1, fleets, ages), years)


def _require_selection(section: AgeproSection, rows: Floats) -> None:
    if section.name == "FISHERY" and not (rows > 1 / LARGEST).any(axis=1).all():
        raise section.error("a fleet selects no age")
