"""Add at-age data to a stock that has only series, from a file or from a pasted table of ages."""

import re
from contextlib import suppress

import numpy as np

from engine.assessment.joining import with_at_age_of
from engine.checks import require_analysable
from engine.errors import InputError
from engine.projection.preparation import prepare
from engine.projection.settings import ProjectionSettings
from engine.stock import Stock
from workspace.readers import File, Reading, read_files


def from_reading(stock: Stock, reading: Reading) -> Stock:
    """Take the at-age data of the file's one stock, or of the one that is this stock."""
    offered = [each for each in reading.stocks if each.at_age is not None]
    if not offered:
        why = " ".join((*reading.problems, *reading.notes)[:3])
        raise InputError(f"There are no at-age data in it. {why}".strip())
    named = [each for each in offered if each.name.casefold() == stock.name.casefold()]
    if len(named or offered) == 1:
        return _projectable(stock, (named or offered)[0])
    alike = []
    for each in offered:
        with suppress(InputError):
            alike += [_projectable(stock, each)] if _same_recruits(stock, each) else []
    if len(alike) != 1:
        raise InputError(
            f"It has {len(offered)} stocks with at-age data, and none is clearly {stock.name}. "
            "Give this stock the name that it has in the file."
        )
    return alike[0]


def from_cells(
    stock: Stock, cells: str, year: int, before_spawning: float, plus_group: bool
) -> Stock:
    """Take a row an age for one `year`. A table with years or spawning times keeps its own."""
    lines = [line for line in cells.splitlines() if line.strip()]
    if len(lines) < 3:
        raise InputError("Give a line of headings, and a line for each age.")
    if not 0 <= before_spawning <= 1:
        raise InputError("Spawning time: should be a share of the year, from 0 to 1.")
    separator = next((each for each in "\t;," if each in lines[0]), " ")
    if not re.search(r"(?i)\byear\b", lines[0]):
        lines = [
            f"{year if n else 'year'}{separator}{line.strip(' ')}" for n, line in enumerate(lines)
        ]
    reading = read_files([File("The table of ages", "\n".join(lines).encode())])
    read = reading.stocks[0]
    if read.at_age is None:
        raise InputError(
            " ".join(
                (
                    "The columns needed are age, numbers, f, m, weight and maturity.",
                    *reading.notes[-1:],
                )
            )
        )
    timing = {
        name: np.full(read.at_age.f.shape, before_spawning)
        for name in ("f_before_spawning", "m_before_spawning")
        if not getattr(read.at_age, name).any()
    }
    return _projectable(
        stock, read.replace(at_age=read.at_age.replace(plus_group=plus_group, **timing))
    )


def _same_recruits(stock: Stock, other: Stock) -> bool:
    _, ours, theirs = np.intersect1d(stock.years, other.years, return_indices=True)
    close = np.isclose(stock.recruitment[ours], other.recruitment[theirs], rtol=0.01)
    return len(close) > 0 and bool(close.mean() > 0.8)


def _projectable(stock: Stock, source: Stock) -> Stock:
    """Refuse now what the projection would refuse later."""
    require_analysable(stock)
    try:
        joined = with_at_age_of(stock, source)
    except InputError as error:
        raise InputError(f"{stock.name}: {error}") from None
    prepare(joined, ProjectionSettings())
    return joined
