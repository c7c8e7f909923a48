"""What r4ss's SS_output returns. It holds a report's tables, so it is read as that report."""

from collections.abc import Iterator

from engine.stock import Stock
from workspace.readers.collector import Collector
from workspace.readers.r.objects import RObject
from workspace.readers.stock_synthesis.report import stock_of_report
from workspace.readers.stock_synthesis.sections import SynthesisReport

# The report's name for each of r4ss's settings and tables.
SETTINGS = {
    "startyr": "Start_year",
    "endyr": "End_year",
    "seasdurations": "Season_Durations",
    "Spawn_timing_in_season": "Spawn_timing_in_season",
    "F_report_basis": "F_report_basis",
    "F_std_basis": "F_report_basis",
}
TABLES = {
    "parameters": "PARAMETERS",
    "derived_quants": "DERIVED_QUANTITIES",
    "timeseries": "TIME_SERIES",
    "recruitment_dist": "RECRUITMENT_DIST",
    "recruit": "SPAWN_RECRUIT",
    "cpue": "INDEX_2",
    "ageselex": "AGE_SELEX",
    "natage": "NUMBERS_AT_AGE",
    "batage": "BIOMASS_AT_AGE",
    "catage": "CATCH_AT_AGE",
    "discard_at_age": "DISCARD_AT_AGE",
    "mean_body_wt": "MEAN_BODY_WT(Begin)",
}


def is_r4ss(item: RObject) -> bool:
    return bool(item["timeseries"]["Recruit_0"] and item["startyr"] and item["endyr"])


def read_r4ss(output: RObject, name: str, found: Collector) -> Stock:
    return stock_of_report(SynthesisReport("\n".join(_lines(output))), name, found)


def _lines(output: RObject) -> Iterator[str]:
    for key, label in SETTINGS.items():
        if output[key].text():
            yield f"{label}: {' '.join(output[key].strings())}"
    for key, title in TABLES.items():
        # Since release 3.30, the distribution of recruits is the first of several tables.
        frame = output[key]["recruit_dist"] or output[key]
        columns = {n: _words(column) for n, (_, column) in enumerate(frame.items())}
        if not any(columns.values()):
            continue
        yield title
        if key == "recruit":
            yield from _main_years(frame)
        yield " ".join("_".join(heading.split()) or "_" for heading, _ in frame.items())
        yield from map(" ".join, zip(*columns.values(), strict=True))
    yield "END\n"


def _words(column: RObject) -> list[str]:
    """A column as a report writes it. Older versions of R make factors of its text."""
    words = column.strings()
    if levels := column.slot("levels").strings():
        words = [levels[int(code) - 1] if code else "" for code in words]
    return ["_".join(word.split()) or "_" for word in words]


def _main_years(recruit: RObject) -> Iterator[str]:
    years, eras = _words(recruit["Yr"] or recruit["year"]), _words(recruit["era"])
    if main := [year for year, era in zip(years, eras, strict=False) if era == "Main"]:
        yield f"{main[0]} {main[-1]} main_recdev:start_end"
