"""How the results were obtained, for just the parts that were done, and the works cited."""

import re
from collections.abc import Iterator

import pandas as pd

from components.listings import Listing
from components.report import advice
from components.report.document import Bibliography, Block, Section, Text, sentences
from components.report.reference_points import method_text
from components.tables import Column
from engine.assumption import GROUP
from engine.forecasters.registry import METHODS
from engine.numbers import counted, spoken
from workspace.analyses.report import ReportResult

# By the authors and the year, as the text cites them.
_WORKS = {
    ("Baranov", 1918): "Baranov, T.I. (1918). On the question of the biological basis of "
    "fisheries. Nauch. issledov. iktiolog. Inst. Izv. 1, 81–128.",
    ("Barry and Hartigan", 1993): "Barry, D. and Hartigan, J.A. (1993). A Bayesian analysis for "
    "change point problems. Journal of the American Statistical Association 88, 309–319. "
    "doi:10.2307/2290726",
    ("Beverton and Holt", 1957): "Beverton, R.J.H. and Holt, S.J. (1957). On the Dynamics of "
    "Exploited Fish Populations. Fisheries Investigations, Series 2, 19. Ministry of Agriculture "
    "and Fisheries, London.",
    ("Hyndman and Koehler", 2006): "Hyndman, R.J. and Koehler, A.B. (2006). Another look at "
    "measures of forecast accuracy. International Journal of Forecasting 22, 679–688. "
    "doi:10.1016/j.ijforecast.2006.03.001",
    ("Johnson et al.", 2016): "Johnson, K.F., Councill, E., Thorson, J.T., Brooks, E., Methot, "
    "R.D. and Punt, A.E. (2016). Can autocorrelated recruitment be estimated using integrated "
    "assessment models and how does it affect population forecasts? Fisheries Research 183, "
    "222–232. doi:10.1016/j.fishres.2016.06.004",
    ("Kiaer et al.", 2021): "Kiaer, C., Neuenfeldt, S. and Payne, M.R. (2021). A framework for "
    "assessing the skill and value of operational recruitment forecasts. ICES Journal of Marine "
    "Science 78, 3581–3591. doi:10.1093/icesjms/fsab202",
    ("Killick et al.", 2012): "Killick, R., Fearnhead, P. and Eckley, I.A. (2012). Optimal "
    "detection of changepoints with a linear computational cost. Journal of the American "
    "Statistical Association 107, 1590–1598. doi:10.1080/01621459.2012.737745",
    ("Needle et al.", 2000): "Needle, C.L., O'Brien, C.M., Darby, C.D. and Smith, M.T. (2000). The "
    "use of recruitment time-series structure and environmental information in medium-term stock "
    "projections. ICES CM 2000/V:05.",
    ("Ricker", 1954): "Ricker, W.E. (1954). Stock and recruitment. Journal of the Fisheries "
    "Research Board of Canada 11, 559–623. doi:10.1139/f54-039",
    ("Sellinger", 2023): "Sellinger, E. (2023). Characterizing and forecasting fish recruitment in "
    "a changing world. MSc thesis, University of Washington.",
    ("Shepherd", 1982): "Shepherd, J.G. (1982). A versatile new stock-recruitment relationship for "
    "fisheries, and the construction of sustainable yield curves. Journal du Conseil International "
    "pour l'Exploration de la Mer 40, 67–75.",
    ("Van Beveren et al.", 2021): "Van Beveren, E., Benoît, H.P. and Duplisea, D.E. (2021). "
    "Forecasting fish recruitment in age-structured population models. Fish and Fisheries 22, "
    "941–954. doi:10.1111/faf.12562",
}


def methods(analysis: ReportResult) -> list[Section]:
    """The methods, and then the references."""
    paragraphs, listed = list(_paragraphs(analysis)), method_table(analysis)
    columns = [Column(name, name.capitalize()) for name in listed]
    table = Listing("The forecasting methods", listed, columns)
    text = " ".join([*(each.text for each in paragraphs), *listed["source"]])
    cited = [
        entry
        for (authors, year), entry in _WORKS.items()
        if re.search(rf"{re.escape(authors)},? \(?{year}", text)
    ]
    blocks: list[Block] = [*paragraphs, *([table] if len(listed) else [])]
    references = [Section("References", [Bibliography(cited)])] if cited else []
    return [Section("Methods", blocks), *references]


def method_table(analysis: ReportResult) -> pd.DataFrame:
    """Each method that the report names, with its source."""
    tables = [analysis.tables[name] for name in ("leaderboard", "fits") if name in analysis.tables]
    used = {key for table in tables for key in table["method"]}
    rows = [(m.label, m.key, str(m.source), m.idea) for m in METHODS.values() if m.key in used]
    return pd.DataFrame(rows, columns=["method", "key", "source", "idea"])


def _paragraphs(analysis: ReportResult) -> Iterator[Text]:
    settings, tables = analysis.settings, analysis.tables
    yield Text(
        "Recruitment and SSB are an assessment's estimates, treated here as data. Recruitment is "
        "analysed as its logarithm. Years in which it is zero, missing or assumed are neither "
        "fitted nor scored, and nothing is filled in.",
        "Data.",
    )
    if "curves" in tables:
        yield Text(
            "The curves of Ricker (1954), Beverton and Holt (1957) and Shepherd (1982), the "
            "Saila-Lorda curve and a hockey stick were fitted by least squares on log recruitment, "
            "so each is a median, and were weighed by AICc. Depensation was tested by comparing "
            "Saila-Lorda with Ricker (Needle et al., 2000). The driver was classified as by "
            "Sellinger (2023), from Spearman's correlation of recruitment with parent SSB and "
            "their cross-correlation.",
            "Curves.",
        )
    if "detectors" in tables:
        null = (
            f"The same detectors were run on {settings.simulations:,} simulated AR(1) series that "
            "have the stock's autocorrelation and no shift, as was a test of one step in the "
            "mean of an AR(1) series."
        )
        detectors = (
            "Following Sellinger (2023), shifts were sought with PELT (Killick et al., 2012), in "
            f"the {settings.pelt.replace('_', ' ')} of log recruitment; with the Bayesian method "
            "of Barry and Hartigan (1993); with a local-level model; and with a two-state "
            "hidden Markov model, of Ricker curves or, with no SSB, of mean log recruitment."
        )
        yield Text(sentences(detectors, null if settings.simulations else ""), "Regimes.")
    if "leaderboard" in tables:
        yield Text(_backtest(analysis), "Backtest.")
    if "forecast" in tables:
        method, own = METHODS[analysis.choice.method], analysis.stock.assumption
        if own and method.key == GROUP:
            method = METHODS[own.method]
        paths = (
            f"Each method was fitted to the whole series and gave {settings.draws:,} simulated "
            "paths. Autocorrelation that a method ignores makes its intervals too narrow (Johnson "
            f"et al., 2016). With x for log recruitment and S for parent SSB, {method.label} is: "
            f"{method.equation.rstrip('.')}."
        )
        departures = f"It departs from its source as follows. {method.departures}"
        yield Text(sentences(paths, departures if method.departures else ""), "Forecast.")
    if "projection" in tables:
        yield Text(
            "Numbers at age were carried forward with the catch equation of Baranov (1918), with "
            "SSB at spawning time, as in Needle et al. (2000) and Van Beveren et al. (2021). On "
            f"each of {settings.draws:,} paths, each year's recruits were drawn given that path's "
            "own parent SSB. The methods share every random number but those of recruitment. A "
            "risk is the share of paths with SSB below the limit in that year. "
            f"{analysis.basis.doubt.includes}",
            "Projection.",
        )
    if analysis.advice:
        yield advice.method_text(analysis.advice.terms)
    if analysis.reference_points:
        yield method_text(analysis.reference_points.settings)


def _backtest(analysis: ReportResult) -> str:
    settings, board = analysis.settings, analysis.tables["leaderboard"]
    trained = {
        "expanding": f"the first {settings.min_train} years, and again as each year was added",
        "sliding": f"a window of {settings.min_train} years that moved a year at a time",
    }[settings.window]
    if settings.vintages:
        trained = "each earlier assessment as it was published"
    horizons = board["horizon"].unique().tolist()
    return (
        "Methods were judged by their forecasts of years that they had not seen (Kiaer et al., "
        f"2021; Sellinger, 2023). Of {counted(board['method'].nunique(), 'method')}, each was "
        f"fitted to {trained}, and forecast {spoken(horizons)} "
        f"{'year' if horizons == [1] else 'years'} ahead. They are ranked by the continuous ranked "
        "probability score (CRPS) of log recruitment; the mean absolute scaled error (MASE; "
        "Hyndman and Koehler, 2006) and the coverage of the 95% interval are also given. Methods "
        "are tied with the best when they are in the 95% model confidence set, from a block "
        "bootstrap of the years. The recommendation keeps to the default method or the long-term "
        "mean unless they are clearly beaten, since the best of many scores is partly luck."
    )
