"""The section on reference points, and its paragraph of methods."""

from components.figures import reference_points as figures
from components.listings.reference_points import LONG_RUN_CAPTION, PAIRS_CAPTION, points_listing
from components.report.document import Block, BulletList, Figure, Section, Text, sentences
from components.report.stock import not_done
from engine.curves.forms import FORMS
from engine.numbers import spoken
from engine.reference_points import tables
from engine.reference_points.catalogue import System
from engine.reference_points.settings import KEPT_YEARS, ReferencePointSettings
from workspace.analyses.reference_points import NOTES
from workspace.analyses.report import Part, ReportResult

SHEETS = {
    tables.POINTS: "Each reference point under each recruitment assumption.",
    tables.ASSUMPTIONS: "Those assumptions, with the best curve and the suggested stock type.",
    tables.SCANS: "Long-run yield, SSB and risk against F, without and with the trigger.",
    tables.PAIRS: "The stock-recruit pairs of each assumption.",
    tables.CURVES: "The curves through them, each with its share of the replicates.",
    tables.PER_RECRUIT: "Yield and SSB per recruit at F0.1, Fmax and each Fx%.",
    tables.DYNAMIC_B0: "Each year's SSB, and what it would have been with no fishing.",
    NOTES: "The reference points' finding, assumptions and cautions.",
}


def reference_points(analysis: ReportResult) -> list[Section]:
    """Nothing for a stock with no at-age data, as the projection's section gives that reason."""
    if Part.REFERENCE_POINTS in analysis.omitted:
        return [not_done(analysis, Part.REFERENCE_POINTS)]
    if (result := analysis.reference_points) is None:
        return []
    first, stock = next(iter(result.labels)), analysis.stock
    unused = "These are estimates beside the points in use. The projection does not use them."
    blocks: list[Block] = [
        Text(sentences(*result.findings, unused)),
        points_listing(result, "ICES reference points", [System.ICES], stock),
        points_listing(result, "Proxies", [System.US, System.PER_RECRUIT], stock),
        BulletList("What they assume, and cautions", result.cautions),
    ]
    if result.tables[tables.ASSUMPTIONS]["pairs"].iloc[0]:
        blocks += [
            Figure("The pairs and Blim", figures.pairs_figure(result, first), PAIRS_CAPTION),
            Figure("Yield and risk", figures.long_run_figure(result, first), LONG_RUN_CAPTION),
        ]
    return [Section(Part.REFERENCE_POINTS.value, blocks)]


def method_text(settings: ReferencePointSettings) -> Text:
    """The stochastic equilibrium and the proxies."""
    curves = spoken(FORMS[key].label for key in settings.curves)
    return Text(
        "FMSY and Fp05 come from a stochastic equilibrium that follows ICES's eqsim. In each of "
        f"{settings.replicates:,} replicates the stock-recruit pairs were resampled, the likeliest "
        f"of the {curves} curves was kept, and the stock was fished for {settings.years} years at "
        f"each of {settings.f_values} values of F, of which the last {KEPT_YEARS} years were kept. "
        "Each year drew its biology and selectivity from recent years, and its F had an "
        f"autocorrelated error (Fcv {settings.fcv:g}, Fphi {settings.fphi:g}). FMSY is the peak of "
        "the smoothed median yield with no trigger, capped at Fp05, the F with a 5% risk of SSB "
        "below Blim when F falls in proportion to SSB below MSY Btrigger. Flim gives a 50% risk "
        "with no error, on a hockey stick that breaks at Blim. The US proxies are medians at "
        f"F{settings.spr}% with past recruitments resampled. Dynamic B0 keeps each year's "
        "recruitment as estimated.",
        "Reference points.",
    )
