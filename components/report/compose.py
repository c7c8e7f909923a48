"""Put the report together, and write any of its files."""

from datetime import date

from components.report import advice, forecasts, reference_points, stock
from components.report.document import Document, Section, Sheet
from components.report.methods import method_table, methods
from components.report.names import EXCEL, HTML, WORD
from components.report.projection import projection
from components.report.reproduction import reproduction, settings_table
from components.report.summary import assumptions, summary
from workspace.analyses.report import Part, ReportResult

_SHEETS = {
    "recommendation": "What the backtest recommends at each horizon, and the method used.",
    "assumptions": "The summary's table: each method's standing by horizon, its recruitment in the "
    "first year, and for the target year median SSB, risk below Blim and F for the accepted risk.",
    "forecast": "Recruitment by method and year: the arithmetic mean, and quantiles (q50 is the "
    "median).",
    "fits": "What each method fitted, or why it failed.",
    "leaderboard": "Methods by horizon, best first. best_set marks those tied with the best.",
    "backtest": "Every past forecast, with its outcome and scores.",
    "projection": "Recruitment, SSB, catch and F by method and year, under the harvest plan.",
    "risk": "The probability of SSB below Blim and Bpa in each year, and at least once by then.",
    "f_at_risk": "The constant F that gives the accepted risk.",
    "profile": "Risk and SSB in the target year, over constant F.",
    "profile_beyond": "The same, on to the F for the accepted risk.",
    "catch_options": "The projection's medians and risks for multiples of recent F.",
    "rebuilding": "The constant F that reaches the rebuilding target as often as wanted.",
    "p_star": "The catch that exceeds the overfishing F with each probability.",
    "projection_notes": "The finding, what its risks include, failures and assumptions.",
    **advice.SHEETS,
    **reference_points.SHEETS,
    "data": "Each year's recruitment, SSB and parent SSB, and whether it was fitted.",
    "checks": "What the data check found.",
    "retrospective": "Each assessment's recruitment, on the scale of the latest.",
    "diagnosis": "The shape of the stock-recruit relation, and what drives recruitment.",
    "curves": "Each curve's equation, parameters and support.",
    "regimes": "The regimes that PELT found.",
    "detectors": "Each detector's shifts, and how often series with no shift give as much.",
    "shifts": "Each date of a shift, and the year that each detector gives it.",
    "methods": "Each method's key, source and idea.",
    "omitted": "The parts that could not be done, and why.",
    "settings": "Every setting, the version, and the command that gives these tables again.",
}
DOCUMENTS = (HTML, WORD, EXCEL)


def compose(analysis: ReportResult, origin: str, day: date) -> Document:
    """`origin` says where the data came from, and `day` is when they were analysed."""
    sections = [
        summary(analysis),
        stock.data(analysis),
        stock.curves(analysis),
        stock.regimes(analysis),
        forecasts.backtest(analysis),
        forecasts.forecast(analysis),
        projection(analysis),
        *_catch_options(analysis),
        *reference_points.reference_points(analysis),
        *methods(analysis),
        reproduction(analysis, origin),
        stock.annex(analysis),
    ]
    tables = {**analysis.tables, "settings": settings_table(analysis)}
    if "forecast" in tables:
        tables |= {"assumptions": assumptions(analysis).rows, "methods": method_table(analysis)}
    names = sorted(tables, key=list(_SHEETS).index)
    return Document(
        title=analysis.stock.name,
        subtitle=f"Recruitment report · Working document · {day.day} {day:%B %Y}",
        stamp="Simulated data" if analysis.stock.simulated else "",
        sections=sections,
        sheets=[Sheet(name, _SHEETS[name], tables[name]) for name in names],
    )


def _catch_options(analysis: ReportResult) -> list[Section]:
    """Nothing where there is no projection, whose section gives the reason."""
    if Part.ADVICE in analysis.omitted:
        return [stock.not_done(analysis, Part.ADVICE)]
    return [advice.section(analysis.advice)] if analysis.advice else []


def write(document: Document, extension: str) -> bytes:
    """One of `DOCUMENTS`. The writers load on first use, since their libraries are slow to."""
    from components.report.html import write_html
    from components.report.word import write_word
    from components.report.workbook import write_workbook

    return {HTML: write_html, WORD: write_word, EXCEL: write_workbook}[extension](document)
