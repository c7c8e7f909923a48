"""Report.sso: recruitment and spawning output, for the years that the model fitted."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import PurePosixPath

import numpy as np

from engine.errors import InputError
from engine.model_curve import ModelCurve
from engine.records import Floats, Integers
from engine.stock import Stock
from workspace.readers import limits
from workspace.readers.collector import Collector
from workspace.readers.contract import File, UnrecognisedFile
from workspace.readers.matrices import ending_with_catch, without_at_age
from workspace.readers.stock_synthesis.at_age import build_at_age
from workspace.readers.stock_synthesis.derived import (
    Derived,
    bmsy_in,
    by_year,
    forecast_errors,
    read_derived,
    with_fmsy,
)
from workspace.readers.stock_synthesis.deviations import on_curve, with_assumed_years
from workspace.readers.stock_synthesis.sections import SynthesisReport, SynthesisSection, number
from workspace.readers.stock_synthesis.time_series import annual_totals
from workspace.readers.surveys.stock_synthesis import with_report_indices
from workspace.readers.units import stated_age

FORMAT = "Stock Synthesis report"
POSTERIORS = "derived_posteriors.sso"


def is_report(text: str) -> bool:
    start = text[:5000]
    versioned = re.search(r"(?m)^(#V3\.\d|SS-V3\.\d)|Stock_Synthesis_by", start)
    return bool(versioned) and ("StartTime" in start or "\nDERIVED_QUANTITIES" in text)


def without_run_files(names: list[str]) -> list[str]:
    """Of the files in a folder or archive, drop the inputs and logs that lie beside a report."""
    kept = {name for name in names if POSTERIORS in name.casefold()}
    runs: set[str] = set()
    # A summary stands in only where the run has no report.
    for main in ("Report", "ss_summary"):
        own = [name for name in names if re.search(rf"(?i)(^|/){main}\.sso(\.\w+)?$", name)]
        kept |= {name for name in own if name.rpartition("/")[0] not in runs}
        runs |= {name.rpartition("/")[0] for name in own}
    return [name for name in names if name in kept or name.rpartition("/")[0] not in runs]


def read_report(text: str, file: File, found: Collector) -> None:
    report = SynthesisReport(text)
    if not report.search(r"DERIVED_QUANTITIES|TIME_SERIES"):
        raise UnrecognisedFile(
            f"{file.name}: this Stock Synthesis file has no time series. Give a whole Report.sso."
        )
    name = run_name(report, file)
    with found.attempt(name), naming_the_file(name, file):
        found.add(stock_of_report(report, name, found), FORMAT)


def stock_of_report(report: SynthesisReport, name: str, found: Collector) -> Stock:
    """The series, with whatever else the report's tables hold."""
    derived = read_derived(report)
    stock = _stock(report, derived, name, found)
    try:
        stock = ending_with_catch(stock.replace(at_age=build_at_age(report, stock, found)), found)
    except InputError as error:
        stock = without_at_age(stock, str(error), found)
    stock = with_report_indices(stock, report, found)
    return with_fmsy(stock, report, derived, found)


@contextmanager
def naming_the_file(name: str, file: File) -> Iterator[None]:
    """Say in an error which stock and file it is about."""
    try:
        yield
    except limits.LimitExceeded:
        raise
    except InputError as error:
        raise InputError(f"{name}: {file.name}: {str(error).removeprefix(f'{name}: ')}") from None


def run_name(report: SynthesisReport, file: File) -> str:
    """Every run's files have the same names, so its data file or folder names the stock."""
    match = report.search(r"^Data_File: *(\S+)|^(\S+) +#_DataFile")
    data = File(match[1] or match[2], b"").stem if match else ""
    plain = r"(?i)report|ss_summary|derived_posteriors|data.*|ss3?|\.*"
    names = (file.stem, data, PurePosixPath(file.folder).name)
    return next((name for name in names if not re.fullmatch(plain, name)), "Stock Synthesis model")


def _stock(report: SynthesisReport, derived: Derived, name: str, found: Collector) -> Stock:
    years, totals = _time_series(report)
    curve = report.section("SPAWN_RECRUIT", "pred_recr", r"\d|S/Rcurve|Virg|Init")
    age = _settlement_age(report, name, found)
    # TIME_SERIES lists recruits under the year of settlement, and the curve under that of spawning.
    predicted = {
        year: number(word, "SPAWN_RECRUIT") for year, word in on_curve(curve, "pred_recr").items()
    }
    totals[0] = np.array(
        [
            predicted.get(year, np.nan if age else total)
            for year, total in zip(years.tolist(), totals[0], strict=True)
        ]
    )
    kept = np.ones(len(years), dtype=bool)
    if found.options.main_deviations:
        first, last = _main_years(report)
        kept = (years >= first) & (years <= last)
        found.note(f"only the main deviation years, {first}-{last}, are kept.", name)
    years = years[kept]
    series, uncertainty = [], {}
    for quantity, label, total in zip(("recruitment", "ssb"), ("Recr", "SSB"), totals, strict=True):
        values, sd = by_year(derived, label, years)
        # The starter file may limit the derived quantities to some of the years.
        series.append(np.where(np.isnan(values), total[kept], values))
        if np.isnan(series[-1]).all():
            raise InputError(f"the report gives no {quantity} for the years of the model.")
        if (sd > 0).any():
            uncertainty[f"{quantity}_sd"] = sd
    stock = Stock.from_rows(
        name,
        years,
        series[0],
        series[1],
        uncertainty,
        recruitment_age=age,
        by_year_class=age > 0,
        recruitment_unit="thousands",
        stated_errors=forecast_errors(derived, int(years[-1]) + 1) if kept[-1] else None,
        reference_points=bmsy_in(derived),
        model_curve=_model_curve(report, derived, curve, int(years[-1])),
        **ssb_units(report),
    )
    return with_assumed_years(stock, report, curve, found)


def _time_series(report: SynthesisReport) -> tuple[Integers, list[Floats]]:
    """The model's years, and the totals of recruitment and SSB where the report has them."""
    section = report.section("TIME_SERIES", "Recruit_0")
    span = [report.search(rf"^{end}_year:? +(\d{{1,4}})\b") for end in ("Start", "End")]
    stated = np.arange(int(span[0][1]), int(span[1][1]) + 1) if span[0] and span[1] else None
    if section is None:
        # A report may be set to leave the table out, but then it goes on to other sections.
        if stated is None or not any(report.lines("SPAWN_RECRUIT")):
            raise InputError("the report has no TIME_SERIES table. Is it cut off?")
        return stated, [np.full(len(stated), np.nan)] * 2
    history = section.where("Era", "TIME")
    if not all(re.fullmatch(r"[0-9]{1,4}", word) for word in history.words("Yr")):
        raise InputError("a year in TIME_SERIES is damaged.")
    series = (np.array(history.numbers(heading)) for heading in ("Recruit_0", "SpawnBio"))
    years, totals = annual_totals(np.array(history.words("Yr"), dtype=np.int64), *series)
    eras = section.words("Era")
    ended = stated is not None or "FORE" in eras or any(report.lines("SPAWN_RECRUIT"))
    if (
        not ended
        or (np.diff(years) != 1).any()
        or (stated is not None and len(years) < len(stated))
    ):
        raise InputError("years are missing from TIME_SERIES. Is the report cut off?")
    return years, totals


def _main_years(report: SynthesisReport) -> tuple[int, int]:
    for _, words in zip(range(200), report.lines("SPAWN_RECRUIT"), strict=False):
        years = [int(word) for word in words if re.fullmatch(r"[0-9]{1,4}", word)]
        if any(word.startswith("main_recdev:start_end") for word in words) and len(years) == 2:
            return years[0], years[1]
    raise InputError("the report does not give the main deviation years.")


def _settlement_age(report: SynthesisReport, name: str, found: Collector) -> int:
    """The age at which recruits are counted. Release 3.24 has no settlement, so it is 0."""
    events = report.section("RECRUITMENT_DIST", "Settle_Month")
    if events is None or "age" not in events.headings:
        return 0
    age = max((stated_age(word) or 0 for word in events.words("Age")), default=0)
    if age:
        found.note(
            f"recruits settle at age {age}. The report lists them with the SSB from which the "
            "model drew them, so they are not lagged.",
            name,
        )
    return age


def _model_curve(
    report: SynthesisReport, derived: Derived, table: SynthesisSection | None, year: int
) -> ModelCurve | None:
    """The Beverton-Holt curve, if it gives what the model expected in `year`. A regime may not."""
    steepness = report.search(r"^\d+ SR_BH_steep (\S+)")
    # After the year come SSB, the curve's value, and that with any regime or environment.
    rows = {row[0]: row[1:4] for row in table.rows if row[3:]} if table else {}
    if not steepness or str(year) not in rows or not {"SSB_Virgin", "Recr_Virgin"} <= set(derived):
        return None
    try:
        ssb, _, expected = map(float, rows[str(year)])
        ssb0, r0 = derived["SSB_Virgin"][0], derived["Recr_Virgin"][0]
        curve = ModelCurve(r0=r0, ssb0=ssb0, steepness=float(steepness[1]))
    except (ValueError, InputError):
        return None
    ours = curve.expected(np.array([ssb])) if 0 < ssb < np.inf else None
    return curve if ours is not None and np.isclose(ours[0], expected, rtol=1e-3) else None


def ssb_units(report: SynthesisReport) -> dict[str, str]:
    """Spawning output is a biomass only where eggs are set equal to body weight."""
    matches = [
        report.search(rf"^(?:\d+ )?Eggs\S*{part}\S* (\S+)")
        for part in ("(?:inter|scalar)", "(?:slope|exp)")
    ]
    if not matches[0] or not matches[1]:
        return {"catch_unit": "tonnes"}
    form = ("Eggs/kg" in matches[0][0], "exp_wt" in matches[1][0], matches[0][1], matches[1][1])
    if form in ((True, False, "1", "0"), (False, True, "1", "1")):
        return {"ssb_unit": "tonnes"}
    return {"ssb_unit": "spawning output", "catch_unit": "tonnes"}
