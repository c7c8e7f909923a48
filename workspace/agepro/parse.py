"""An AGEPRO input file as a case to run. What cannot be run as written is refused by name."""

import re
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from engine.agepro.case import BIOMASSES, Case, PStar, Rebuilding, Target, UncertainAtAge
from engine.errors import InputError
from engine.projection.harvest import MAX_F
from engine.projection.settings import MAX_YEARS
from engine.records import Floats, Integers
from workspace.agepro.models import read_model
from workspace.agepro.sections import LARGEST, AgeproSection, split_sections
from workspace.readers.contract import File
from workspace.readers.decoding import decode
from workspace.readers.limits import MAX_AGES
from workspace.start_numbers import parse_numbers

# A flag of -n in one of these means the same values as the nth.
WEIGHTS = ("STOCK_WEIGHT", "SSB_WEIGHT", "MEAN_WEIGHT", "CATCH_WEIGHT", "DISC_WEIGHT")
BY_AGE = (*WEIGHTS, "NATMORT", "MATURITY", "FISHERY", "DISCARD")
BY_FLEET = ("CATCH_WEIGHT", "DISC_WEIGHT", "FISHERY", "DISCARD")
DISCARDS = ("DISC_WEIGHT", "DISCARD")
REQUIRED = ("GENERAL", "BOOTSTRAP", "BIOLOGICAL", "RECRUIT", "HARVEST", *BY_AGE)
OPTIONAL = ("RETROADJUST", "BOUNDS", "REFPOINT", "REBUILD", "PSTAR")
# These choose only what AGEPRO prints, and how.
COSMETIC = ("CASEID", "OPTIONS", "SCALE", "PERC")
MAX_FLEETS = 50


@dataclass(frozen=True, eq=False)
class _General:
    years: Integers
    ages: Integers
    simulations: int
    fleets: int
    models: int
    discards: bool
    seed: int


def parse_case(file: File, bootstrap: Callable[[str], File]) -> Case:
    """`bootstrap` is given the path that the input file names, and fetches that file."""
    sections, general = _outline(file)
    years = len(general.years)
    max_weight, max_m = 10.0, 1.0
    if bounds := sections.get("BOUNDS"):
        max_weight, max_m = bounds.row(2, "the highest weight and M", low=1 / LARGEST)
    limits = {"NATMORT": max_m} | dict.fromkeys(WEIGHTS, max_weight)
    inputs = {
        name.lower(): _by_age(sections[name], general, limits.get(name, 1.0))
        for name in BY_AGE
        if name in sections
    }
    timing = sections["BIOLOGICAL"]
    varies = timing.whole(timing.row(1, "the flag")[0], "the flag", 0, 1)
    before = timing.rows(2, years if varies else 1, "the mortality before spawning", high=1)

    recruit = sections["RECRUIT"]
    recruit_factor, ssb_factor, _ = recruit.row(3, "the two factors and the most observations")
    recruit.positive(min(recruit_factor, ssb_factor), "each factor")
    numbers = [
        recruit.whole(n, "a model", 0, 999) for n in recruit.row(general.models, "the models")
    ]
    chances = recruit.probabilities(years, general.models, "the probabilities of the models")
    models = tuple(read_model(recruit, number, years) for number in numbers)

    targets, harvest = _harvest(sections["HARVEST"], general)
    thresholds = {}
    if points := sections.get("REFPOINT"):
        thresholds = dict(
            zip((*BIOMASSES, "f"), points.row(4, "the thresholds").tolist(), strict=True)
        )
    title = sections["CASEID"].lines if "CASEID" in sections else []
    case = Case(
        name=" ".join(title[0][1].split()) if title else file.stem,
        years=general.years,
        ages=general.ages,
        seed=general.seed,
        simulations=general.simulations,
        inputs=inputs,
        f_before_spawning=np.broadcast_to(before[0], years),
        m_before_spawning=np.broadcast_to(before[1], years),
        models=models,
        model_probabilities=chances,
        recruit_factor=float(recruit_factor),
        ssb_factor=float(ssb_factor),
        targets=targets,
        harvest=harvest,
        thresholds={name: value for name, value in thresholds.items() if value > 0},
        rebuilding=_rebuilding(sections["REBUILD"], general) if "REBUILD" in sections else None,
        p_star=_p_star(sections["PSTAR"], general, targets) if "PSTAR" in sections else None,
        numbers=_numbers(sections, general, bootstrap),
    )
    for name in sections:
        if name not in COSMETIC:
            sections[name].finish()
    return case


def _outline(file: File) -> tuple[dict[str, AgeproSection], _General]:
    text = decode(file).text
    version = re.match(r"(?i)\s*AGEPRO\s+VERSION\s+(\S{1,10})", text)
    if not version or not version[1].startswith("4"):
        found = f"version {version[1]}" if version else "a file with no version"
        raise InputError(f"{file.name}: AGEPRO input of version 4 can be run, not {found}.")
    sections = split_sections(file.name, text)
    if "GENERAL" not in sections:
        raise InputError(
            f"{file.name}: there is no [GENERAL] section. Give the .INP, not the .out."
        )
    general = _general(sections["GENERAL"])
    unused = () if general.discards else DISCARDS
    for name, section in sections.items():
        if name not in (*REQUIRED, *OPTIONAL, *COSMETIC):
            raise section.error("this option is not supported")
    for name in REQUIRED:
        if name not in sections and name not in unused:
            raise InputError(f"{file.name}: there is no [{name}] section.")
    if "REBUILD" in sections and "PSTAR" in sections:
        raise sections["PSTAR"].error("P* together with [REBUILD] is not supported")
    return {name: each for name, each in sections.items() if name not in unused}, general


def _general(section: AgeproSection) -> _General:
    values = section.row(9, "the general settings", low=-LARGEST)
    first_year = section.whole(values[0], "the first year", 0, 9999)
    last_year = section.whole(values[1], "the last year", first_year, first_year + MAX_YEARS - 1)
    first_age = section.whole(values[2], "the first age", 0, MAX_AGES - 1)
    return _General(
        years=np.arange(first_year, last_year + 1),
        ages=np.arange(
            first_age, section.whole(values[3], "the last age", first_age + 1, MAX_AGES) + 1
        ),
        simulations=section.whole(values[4], "the count of simulations", 1, 10**7),
        fleets=section.whole(values[5], "the count of fleets", 1, MAX_FLEETS),
        models=section.whole(values[6], "the count of recruitment models", 1, MAX_YEARS),
        discards=bool(section.whole(values[7], "the discard flag", 0, 1)),
        seed=abs(section.whole(values[8], "the seed", -(2**53), 2**53)),
    )


def _by_age(section: AgeproSection, general: _General, limit: float) -> UncertainAtAge | str:
    source, varies = section.row(2, "the two flags", low=-LARGEST)
    lowest = -WEIGHTS.index(section.name) if section.name in WEIGHTS else 0
    flag = section.whole(source, "the first flag", lowest, 1)
    if flag == 1:
        raise section.error("values read from a separate file (flag 1) are not supported")
    if flag < 0:
        return WEIGHTS[-flag - 1].lower()
    years = len(general.years) if section.whole(varies, "the second flag", 0, 1) else 1
    fleets, ages = general.fleets if section.name in BY_FLEET else 1, len(general.ages)
    bounded = " (see [BOUNDS])" if section.name in (*WEIGHTS, "NATMORT") else ""
    mean = section.rows(fleets * years, ages, f"the values at age{bounded}", high=limit)
    if section.name == "FISHERY" and not (mean > 1 / LARGEST).any(axis=1).all():
        raise section.error("a fleet selects no age")
    cv = section.rows(fleets, ages, "the CVs at age", high=10)
    return UncertainAtAge(mean.reshape(fleets, years, ages).swapaxes(0, 1), cv, limit)


def _harvest(section: AgeproSection, general: _General) -> tuple[tuple[Target, ...], Floats]:
    years = len(general.years)
    kinds = section.row(years, "the kinds of harvest")
    targets = tuple(Target(section.whole(kind, "a kind of harvest", 0, 2)) for kind in kinds)
    return targets, section.rows(general.fleets, years, "a fleet's harvest").T


def _target_year(section: AgeproSection, value: float, general: _General) -> int:
    return section.whole(value, "the target year", general.years[0], general.years[-1])


def _rebuilding(section: AgeproSection, general: _General) -> Rebuilding:
    year, target, kind, percent = section.row(4, "the year, target, type and percentage")
    if not 0 < percent < 100:
        raise section.error("the percentage should be between 0 and 100")
    return Rebuilding(
        _target_year(section, year, general),
        section.positive(target, "the target"),
        BIOMASSES[section.whole(kind, "the type of target", 0, 2)],
        float(percent) / 100,
    )


def _p_star(section: AgeproSection, general: _General, targets: tuple[Target, ...]) -> PStar:
    count = section.whole(section.row(1, "the count of levels")[0], "the count of levels", 1, 100)
    levels = section.row(count, "the levels of P*", high=1)
    limit = section.positive(
        section.row(1, "the overfishing F", high=MAX_F)[0], "the overfishing F"
    )
    year = _target_year(section, section.row(1, "the target year")[0], general)
    if targets[year - general.years[0]] is Target.F:
        raise section.error(f"[HARVEST] should give landings or removals for {year}, not F")
    return PStar(year, limit, tuple(levels.tolist()))


def _numbers(
    sections: dict[str, AgeproSection], general: _General, fetch: Callable[[str], File]
) -> Floats:
    section, ages = sections["BOOTSTRAP"], len(general.ages)
    count, factor = section.row(2, "the count of replicates and their factor")
    count = section.whole(count, "the count of replicates", 1, 10**7)
    factor = section.positive(factor, "the factor")
    if retro := sections.get("RETROADJUST"):
        factor = factor * retro.row(ages, "the multipliers at age")
    file = fetch(section.text("the file's name") if len(section.lines) > 1 else "")
    numbers = parse_numbers(file)
    if numbers.shape[1] != ages or len(numbers) < count:
        raise InputError(
            f"{file.name}: there are {len(numbers):,} rows of {numbers.shape[1]} ages, and "
            f"{section.file} asks for {count:,} of {ages}."
        )
    return np.asarray(numbers[:count] * factor)
