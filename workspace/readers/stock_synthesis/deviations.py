"""Recruitment deviations: which years the data informed, and which the model assumed."""

import re

import numpy as np

from engine.stock import Stock
from engine.years import spell_years
from workspace.readers.collector import Collector
from workspace.readers.stock_synthesis.sections import SynthesisReport, SynthesisSection, number

# A deviation whose standard error is this share of sigmaR is little more than its prior.
UNINFORMED = 0.9
PARAMETER = r"^ *(?:\d+ +)?(Early|Main|Late)_RecrDev_(\d{1,4}) +(\S+)(.*)"


def on_curve(curve: SynthesisSection | None, heading: str) -> dict[int, str]:
    """A column of SPAWN_RECRUIT by year. The row of a year without a deviation stops short."""
    if curve is None or heading not in curve.headings:
        return {}
    column = curve.headings.index(heading)
    dated = (row for row in curve.rows if re.fullmatch(r"[0-9]{1,4}", row[0]))
    return {int(row[0]): row[column] for row in dated if row[column:]}


def with_assumed_years(
    stock: Stock, report: SynthesisReport, curve: SynthesisSection | None, found: Collector
) -> Stock:
    """Mark years that have no deviation, and late ones whose deviation is only its prior."""
    parameters = {int(match[2]): match for match in report.search_all(PARAMETER)}
    # With a survival-based curve `dev` is zero, and the estimate is in `raw_dev`.
    columns = [on_curve(curve, "dev"), on_curve(curve, "raw_dev")]
    columns.append({year: match[3] for year, match in parameters.items()})
    listed = columns[0].keys() or (stock.years.tolist() if parameters else ())
    fixed = [
        year
        for year in stock.years.tolist()
        if year in listed
        and not any(abs(number(each.get(year, "_"), "SPAWN_RECRUIT")) > 1e-12 for each in columns)
    ]
    if fixed:
        message = "years with no recruitment deviation lie on the curve: marked as assumed."
        found.note(message, stock.name)
    eras = on_curve(curve, "era") | {year: match[1] for year, match in parameters.items()}
    vague = _uninformed(stock, fixed, parameters, _sigma_r(report))
    late = [year for year in vague if eras.get(year) == "Late"]
    main = [year for year in vague if year not in late]
    for years, outcome in ((late, "marked as assumed"), (main, "consider leaving it out")):
        if years:
            found.note(
                f"the data barely inform recruitment in {spell_years(np.array(years))}, where its "
                f"standard error is near sigmaR: {outcome}.",
                stock.name,
            )
    return stock.replace(assumed_years=(*fixed, *late))


def _uninformed(
    stock: Stock, fixed: list[int], parameters: dict[int, re.Match[str]], sigma_r: float
) -> list[int]:
    """The run of last years whose deviations are about as uncertain as they were without data."""
    cv = stock.uncertainty.get("recruitment_sd", np.nan) / stock.recruitment
    vague: list[int] = []
    for year, own in zip(stock.years[::-1].tolist(), cv[::-1], strict=True):
        if year in fixed:
            continue
        error = _standard_error(parameters[year][4]) if year in parameters else own
        if not error >= UNINFORMED * sigma_r > 0:
            break
        vague.insert(0, year)
    return vague


def _standard_error(rest: str) -> float:
    """It follows a parameter's status in a report, and precedes it in a summary."""
    match = re.search(r" act +(\S+)|^ +(\S+) +Act\b", rest)
    return number(match[1] or match[2], "PARAMETERS") if match else np.nan


def _sigma_r(report: SynthesisReport) -> float:
    match = report.search(r"^ *(?:\d+ +)?SR_sigmaR +(\S+)|^(\S+) sigmaR")
    return number(match[1] or match[2], "PARAMETERS") if match else np.nan
