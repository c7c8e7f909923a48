"""Named vectors and matrices, and the series among them that fit the file's years."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from engine.records import Floats, Integers
from engine.stock import MAX_SPAN
from workspace.readers.contract import NamedSeries
from workspace.readers.units import stated_age

MIN_YEARS = 5
MAX_SERIES = 2000
# A wider matrix without headings is by age or length, and only its first column can be recruits.
NARROW = 5
NUMBERS_AT_AGE = r"(?i)number|n_?at_?age|naa|abundan|(?<![a-z])n(?![a-z])"
YEAR = r"(?i)y(ea)?rs?(?![a-z])|a[ñn]+os?$|ann[eé]es?$|brood|cohort|y(ea)?r.?class"
YEAR_CLASS = r"(?i)y(ea)?r.?class|brood|cohort"


@dataclass(frozen=True)
class Block:
    """A matrix, or a vector as one column. `group` is its paragraph, or the list that holds it."""

    name: str
    group: str
    values: Floats
    headings: Sequence[str] = ()
    # The year of each row, where the block itself says.
    years: Integers | None = None


# The distinct runs of years of one length, by their bytes, each with the first name that it has.
Calendars = dict[bytes, tuple[str, Integers]]


def as_years(values: Floats | Sequence[str]) -> Integers | None:
    """The values as calendar years, if that is what they are."""
    if not MIN_YEARS <= len(values) <= MAX_SPAN:
        return None
    try:
        years = np.asarray(values, dtype=np.float64)
    except ValueError:
        return None
    return years.astype(np.int64) if _like_years(years) and (np.diff(years) > 0).all() else None


def _like_years(values: Floats) -> bool:
    return bool(((values >= 1800) & (values <= 2300) & (values == values.round())).all())


def series_in(blocks: Iterable[Block], year_name: str | None) -> tuple[NamedSeries, ...]:
    """The series that could be recruitment or SSB. `year_name` settles a doubt about years."""
    listed: dict[tuple[str | None, int], Calendars] = defaultdict(dict)
    tabled: dict[int, Calendars] = defaultdict(dict)
    rest = []
    for block, heading in map(_dated, blocks):
        if block.years is not None and block.values.shape[1] == 0:
            for group in (block.group, None):
                own = listed[group, len(block.years)]
                own.setdefault(block.years.tobytes(), (block.name, block.years))
        else:
            rest.append((block, heading))
            if block.years is not None:
                own = tabled[len(block.years)]
                own.setdefault(block.years.tobytes(), (block.name, block.years))

    def calendars(group: str, length: int) -> Calendars:
        return listed.get((group, length)) or listed.get((None, length)) or tabled.get(length, {})

    series: list[NamedSeries] = []
    for block, heading in rest:
        if len(series) >= MAX_SERIES:
            break
        if block.years is not None:
            by_class = bool(re.search(YEAR_CLASS, heading))
            series += _columns(block, block.years, "column", by_year_class=by_class)
        elif fitting := calendars(block.group, len(block.values)):
            series += _on_calendar(block, "column", fitting, year_name)
        elif fitting := calendars(block.group, block.values.shape[1]):
            turned = Block(block.name, block.group, block.values.T)
            series += _on_calendar(turned, "row", fitting, year_name)
    return numbered(series[:MAX_SERIES])


def numbered(series: Iterable[NamedSeries]) -> tuple[NamedSeries, ...]:
    """Give each repeat of a name its number."""
    seen: Counter[str] = Counter()
    distinct = []
    for each in series:
        seen[each.name] += 1
        repeat = seen[each.name]
        distinct.append(replace(each, name=f"{each.name} ({repeat})") if repeat > 1 else each)
    return tuple(distinct)


def _dated(block: Block) -> tuple[Block, str]:
    """Take a column of years out of the values. Its heading is returned too."""
    headed = [n for n, heading in enumerate(block.headings) if re.match(YEAR, heading)]
    column = headed[0] if headed else 0
    if block.years is not None:
        return block, ""
    years = as_years(block.values[:, column])
    if years is None:
        # Years that repeat or are out of order belong to no series.
        undated = headed or _like_years(block.values[:, column])
        return (replace(block, values=np.empty((0, 0))) if undated else block), ""
    headings = [each for n, each in enumerate(block.headings) if n != column]
    values = np.delete(block.values, column, axis=1)
    heading = block.headings[column] if block.headings else ""
    return replace(block, values=values, headings=headings, years=years), heading


def _on_calendar(
    block: Block, along: str, fitting: Calendars, year_name: str | None
) -> Iterator[NamedSeries]:
    options = list(fitting.values())[:20]
    names = tuple(f"{name} ({years[0]}-{years[-1]})" for name, years in options)
    asked = [n for n, option in enumerate(options) if year_name in (option[0], names[n])]
    position = asked[0] if asked else 0
    rivals = names if options[1:] and not asked else ()
    for each in _columns(block, options[position][1], along):
        yield replace(each, dated_by=options[position][0], rival_years=rivals)


def _columns(
    block: Block, years: Integers, along: str, by_year_class: bool = False
) -> Iterator[NamedSeries]:
    width, headings = block.values.shape[1], block.headings
    if len(years) < 0.8 * (years[-1] - years[0] + 1):
        return
    ages = [stated_age(each) for each in headings]
    by_number = bool(headings) and all(re.fullmatch(r"[0-9.]+\+?", each) for each in headings)
    only_first = by_number or (not headings and width > NARROW)
    for column in range(min(width, 1 if only_first else MAX_SERIES)):
        values, age = block.values[:, column], None
        if by_number and ages[0] is not None and re.search(NUMBERS_AT_AGE, block.name):
            age = ages[0] if ages[1:2] == [ages[0] + 1] else None
        if age is not None:
            label = f"age {age}"
        elif headings:
            label = headings[column]
        else:
            label = f"{along} {column + 1}" if width > 1 else ""
        known = values[np.isfinite(values)]
        if (known > 0).sum() >= MIN_YEARS and known.min() >= 0 and np.ptp(known) > 0:
            name = ": ".join(filter(None, (block.name, label))) or "values"
            finite = np.where(np.isfinite(values), values, np.nan)
            yield NamedSeries(name, years, finite, age, by_year_class)
