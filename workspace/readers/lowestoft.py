"""Lowestoft file sets: one file a quantity, with or without an index."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from pathlib import PurePosixPath

import numpy as np

from engine.errors import InputError
from engine.records import Floats
from engine.stock import Stock
from workspace.readers.collector import Collector, some_of
from workspace.readers.contract import File
from workspace.readers.lowestoft_files import (
    BY_YEAR_AND_AGE,
    Heading,
    parse_heading,
    parse_index,
    parse_values,
)
from workspace.readers.matrices import SPAWNING, stock_from_matrices
from workspace.readers.tables.cells import clean_text
from workspace.readers.units import biomass_unit, plain_unit

# For each quantity: its codes, best first, and the usual names of its file. FLR writes the catch
# as 25 and 26, and then means only the landings by 2 and 3.
QUANTITIES = {
    "numbers": ((13, 28), "n"),
    "f": ((12, 27), "f"),
    "m": ((5,), "natmor|nm|m"),
    "stock_weight": ((4,), "west|sw"),
    "maturity": ((6,), "matprop|mat|mo"),
    "f_before_spawning": ((7,), "fprop|pf"),
    "m_before_spawning": ((8,), "mprop|pm"),
    "catch_numbers": ((25, 2), "canum|cn"),
    "catch_weight": ((26, 3), "weca|cw"),
}
# A set can do without these. SAM's file of the landed fraction has no code of its own.
PARTS_OF_CATCH = {
    "landings_numbers": ((2,), "lanum|ln"),
    "landings_weight": ((3,), "weland|wela|lw"),
    "discards_numbers": ((22,), "disnum|dinum|dn"),
    "discards_weight": ((23,), "wedis|wedi|dw"),
    "landed_fraction": ((), "landfrac|lf"),
}
KNOWN = QUANTITIES | PARTS_OF_CATCH
# Files of these that run on past the numbers give inputs for a forecast.
AHEAD = ("f", "m", "stock_weight", "catch_weight", "maturity")
Part = tuple[File, Heading]


def read_sets(files: Sequence[File], found: Collector) -> None:
    """Read a stock for each index, and one for each folder that has no index."""
    parts: dict[str, list[Part]] = defaultdict(list)
    for file in files:
        if heading := parse_heading(file):
            parts[file.folder].append((file, heading))
    indexes = [(file, index) for file in files if (index := parse_index(file))]
    claimed = set()
    for file, index in indexes:
        name = clean_text(index.title) or file.stem
        below = [each for each in parts if PurePosixPath(each).is_relative_to(file.folder)]
        near = [part for each in sorted(below, key=len) for part in parts[each]]
        by_name = {part[0].basename.casefold(): part for part in reversed(near)}
        listed = [by_name[each] for each in sorted(index.basenames) if each in by_name]
        claimed |= {file.folder} | {each.folder for each, _ in listed}
        if sum(other.folder == file.folder for other, _ in indexes) == 1:
            # Many indexes list only the inputs, and the results are dropped in beside them.
            codes = {heading.code for _, heading in listed}
            listed += [part for part in parts.get(file.folder, []) if part[1].code not in codes]
        with found.attempt(name):
            absent = sorted(index.basenames - set(by_name))
            found.add(_stock(name, listed, absent, found), "Lowestoft files")
            found.indices.claim(name, file.folder)
    for folder, members in parts.items():
        if folder not in claimed:
            name = folder.rpartition("/")[2].removesuffix(".zip") or "Lowestoft stock"
            with found.attempt(name):
                found.add(_stock(name, members, [], found), "Lowestoft files")
                found.indices.claim(name, folder)


def _stock(name: str, parts: list[Part], absent: list[str], found: Collector) -> Stock:
    chosen = {key: part for key in QUANTITIES if (part := _part_for(key, parts))}
    if absent and not {"numbers", "f", "m", *SPAWNING} <= set(chosen):
        raise InputError(
            f"the index names files that are missing or damaged: {some_of(absent, 12)}. "
            "Give the whole set together."
        )
    if "numbers" not in chosen:
        raise InputError(
            "these Lowestoft files hold no stock numbers at age (code 13), so no recruitment. "
            "Give the whole set together, with the assessment's N and F files."
        )
    counted = chosen["numbers"][1]
    headings = [chosen[key][1] for key in AHEAD if key in chosen]
    last = max(
        each.years[-1]
        for each in (counted, *headings)
        if each is counted or each.form == BY_YEAR_AND_AGE
    )
    frame = replace(counted, years=np.arange(counted.years[0], last + 1))
    matrices = {key: _aligned(part, frame) for key, part in chosen.items()}
    try:
        matrices = _with_discards(matrices, chosen, parts, frame)
    except InputError as error:
        found.note(f"landings and discards are left out: {error}", name)
    if "stock_weight" in chosen and chosen["stock_weight"][1].ages[-1] > frame.ages[-1]:
        found.note(f"the plus group takes the weight and maturity of age {frame.ages[-1]}.", name)
    unit = {key: _unit(heading.title) for key, (_, heading) in chosen.items()}
    # Numbers are in the unit of the catch numbers from which they were estimated.
    numbers = unit["numbers"] or unit.get("catch_numbers", "")
    unfished = counted.years[counted.years > chosen["f"][1].years[-1]] if "f" in chosen else []
    if len(unfished):
        found.note("recruitment after the last year of F is marked as assumed.", name)
    return stock_from_matrices(
        name,
        frame.years,
        frame.ages,
        matrices,
        found,
        recruitment_unit=numbers,
        ssb_unit=biomass_unit(numbers, unit.get("stock_weight", "")),
        assumed_years=tuple(map(int, unfished)),
    )


def _with_discards(
    matrices: dict[str, Floats], chosen: dict[str, Part], parts: list[Part], frame: Heading
) -> dict[str, Floats]:
    """Beside discards, the files of codes 2 and 3 are the landings and not the whole catch."""
    if not any(_part_for(key, parts) for key in ("discards_numbers", "landed_fraction")):
        return matrices
    own = {key: part for key in PARTS_OF_CATCH if (part := _part_for(key, parts))}
    landings = list(own.values()) if "discards_numbers" in own else []
    whole = {key: matrix for key, matrix in matrices.items() if chosen[key] not in landings}
    return whole | {key: _aligned(part, frame) for key, part in own.items()}


def _part_for(quantity: str, parts: list[Part]) -> Part | None:
    """The file with the quantity's code. Headings get copied, so names settle a shared code."""
    codes, _ = KNOWN[quantity]
    named = [part for part in parts if _named(part[0]) == quantity]
    for code in codes:
        coded = [part for part in parts if part[1].code == code]
        if len(coded) > 1:
            coded = [part for part in coded if part in named] or [
                part for part in coded if _named(part[0]) is None
            ]
        if len(coded) > 1:
            files = some_of([file.basename for file, _ in coded])
            raise InputError(f"{files} all have code {code}. Give one of them, or an index.")
        if coded:
            return coded[0]
    miscoded = [part for part in named if sum(part[1].code == each.code for _, each in parts) > 1]
    left = miscoded if codes else named
    return left[0] if len(left) == 1 else None


def _named(file: File) -> str | None:
    ending = re.split(r"[\W_]", file.stem.casefold())[-1]
    return next((key for key, (_, names) in KNOWN.items() if re.fullmatch(names, ending)), None)


def _aligned(part: Part, frame: Heading) -> Floats:
    file, heading = part
    aligned = np.full((len(frame.years), len(frame.ages)), np.nan)
    to = np.ix_(np.isin(frame.years, heading.years), np.isin(frame.ages, heading.ages))
    taken = np.ix_(np.isin(heading.years, frame.years), np.isin(heading.ages, frame.ages))
    aligned[to] = parse_values(file, heading)[taken]
    return aligned


def _unit(title: str) -> str:
    match = re.search(r"\((?:units\s*:)?([^()]*)\)\W*$", title)
    unit = plain_unit(match[1]) if match else ""
    return unit if biomass_unit(unit, "kg") or biomass_unit("thousands", unit) else ""
