"""An AGEPRO input file as a case to run. What cannot be run as written is refused by name."""

import re
from dataclasses import replace

import numpy as np

from engine.agepro.case import BIOMASSES, Case, PStar, Rebuilding, Target
from engine.errors import InputError
from engine.projection.harvest import MAX_F
from engine.records import Floats
from workspace.agepro.by_age import BY_AGE, WEIGHTS, Fetch, read_by_age
from workspace.agepro.general import General, read_general
from workspace.agepro.models import read_model
from workspace.agepro.sections import LARGEST, AgeproSection, split_sections
from workspace.readers.contract import File
from workspace.readers.decoding import decode
from workspace.start_numbers import parse_numbers

DISCARDS = ("DISC_WEIGHT", "DISCARD")
REQUIRED = ("GENERAL", "BOOTSTRAP", "BIOLOGICAL", "RECRUIT", "HARVEST", *BY_AGE)
OPTIONAL = ("RETROADJUST", "BOUNDS", "REFPOINT", "REBUILD", "PSTAR")
# These choose only what AGEPRO prints, and how.
COSMETIC = ("CASEID", "OPTIONS", "SCALE", "PERC")


def parse_case(file: File, bootstrap: Fetch, values_at_age: Fetch) -> Case:
    """The two functions are given a path that the input file names, and fetch that file."""
    sections, general = _outline(file)
    years = len(general.years)
    max_weight, max_m = 10.0, 1.0
    if bounds := sections.get("BOUNDS"):
        max_weight, max_m = bounds.row(2, "the highest weight and M", low=1 / LARGEST)
    limits = {"NATMORT": max_m} | dict.fromkeys(WEIGHTS, max_weight)
    inputs = {
        name.lower(): read_by_age(sections[name], general, limits.get(name, 1.0), values_at_age)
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
    cautions = (caution for section in sections.values() for caution in section.cautions)
    return replace(case, cautions=tuple(cautions))


def _outline(file: File) -> tuple[dict[str, AgeproSection], General]:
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
    general = read_general(sections["GENERAL"])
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


def _harvest(section: AgeproSection, general: General) -> tuple[tuple[Target, ...], Floats]:
    years = len(general.years)
    kinds = section.row(years, "the kinds of harvest")
    targets = tuple(Target(section.whole(kind, "a kind of harvest", 0, 2)) for kind in kinds)
    return targets, section.rows(general.fleets, years, "a fleet's harvest").T


def _target_year(section: AgeproSection, value: float, general: General) -> int:
    return section.whole(value, "the target year", general.years[0], general.years[-1])


def _rebuilding(section: AgeproSection, general: General) -> Rebuilding:
    year, target, kind, percent = section.row(4, "the year, target, type and percentage")
    if not 0 < percent < 100:
        raise section.error("the percentage should be between 0 and 100")
    return Rebuilding(
        _target_year(section, year, general),
        section.positive(target, "the target"),
        BIOMASSES[section.whole(kind, "the type of target", 0, 2)],
        float(percent) / 100,
    )


def _p_star(section: AgeproSection, general: General, targets: tuple[Target, ...]) -> PStar:
    count = section.whole(section.row(1, "the count of levels")[0], "the count of levels", 1, 100)
    levels = section.row(count, "the levels of P*", high=1)
    limit = section.positive(
        section.row(1, "the overfishing F", high=MAX_F)[0], "the overfishing F"
    )
    year = _target_year(section, section.row(1, "the target year")[0], general)
    if targets[year - general.years[0]] is Target.F:
        raise section.error(f"[HARVEST] should give landings or removals for {year}, not F")
    return PStar(year, limit, tuple(levels.tolist()))


def _numbers(sections: dict[str, AgeproSection], general: General, fetch: Fetch) -> Floats:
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
