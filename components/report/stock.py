"""The sections on the stock itself: its data, its curves and its regimes."""

from components.figures import stock as figures
from components.figures.regimes import detectors_figure
from components.figures.retrospective import retrospective_figure
from components.listings import Listing
from components.listings import stock as listings
from components.report.document import Block, BulletList, Facts, Figure, Section, Text, sentences
from components.stock_form import PAIRING_COLUMNS
from components.tables import Column
from engine.backtest.retrospective import retrospective
from engine.checks import pairing_note
from engine.diagnosis_findings import VERDICTS
from engine.numbers import amount, counted, fixed
from engine.stock import Stock
from engine.surveys.findings import issue_note
from engine.years import spell_years
from workspace.analyses.report import Part, ReportResult


def not_done(analysis: ReportResult, part: Part) -> Section:
    """A section keeps its place and number when it has nothing but a reason."""
    return Section(part.value, [Text(analysis.omitted[part], "This could not be done.")])


def data(analysis: ReportResult) -> Section:
    """What was analysed, and what the data check found."""
    stock, found = analysis.stock, analysis.tables["checks"]["finding"]
    fitted, ages = stock.years[stock.usable], stock.at_age
    about = {
        "About": stock.description,
        "Species": stock.species,
        "Region": stock.region,
        "Source": stock.source,
        "Licence": stock.licence,
        "Assessment year": str(stock.assessment_year or ""),
        "Years fitted": f"{spell_years(fitted) or 'None'} ({counted(len(fitted), 'year')})",
        "Years left out": spell_years(stock.excluded_years),
        "Recruitment unit": stock.recruitment_unit or "Not stated",
        "SSB unit": "" if stock.ssb is None else stock.ssb_unit or "Not stated",
        "At-age data": f"{spell_years(ages.years[~ages.future])}, ages {spell_years(ages.ages)}"
        if ages
        else "",
        "Reference points": listings.reference_points_text(stock),
        "Covariates": ", ".join(each.name for each in stock.covariates),
        "Survey indices": _indices(stock),
    }
    clean = "The data check found nothing to report." if found.empty else ""
    blocks: list[Block] = [
        Facts(about),
        Text(sentences(pairing_note(stock), clean)),
        BulletList("What the data check found", [f"{each[0].upper()}{each[1:]}" for each in found]),
    ]
    if "regimes" in analysis.tables:
        blocks.append(
            Figure(
                "Recruitment" if stock.ssb is None else "Recruitment and spawning biomass",
                figures.series_figure(stock, analysis.diagnosis.regimes, False),
                "Each box is a regime found by PELT: its geometric mean, and one sd of log "
                "recruitment either side.",
            )
        )
    if "retrospective" in analysis.tables:
        revisions = retrospective(stock)
        caption = (
            "Each assessment is on the scale of the latest, with a dot on its last estimate. The "
            f"mean relative error of those estimates (Mohn's ρ) is {fixed(revisions.mohns_rho)}."
        )
        blocks.append(
            Figure("Retrospective", retrospective_figure(stock, revisions, False), caption)
        )
    return Section("Data and checks", blocks)


def driver(analysis: ReportResult, evidence: str = "") -> list[Text]:
    """The verdict on what drives recruitment, if there is one."""
    found = analysis.diagnosis.classification
    if found is None:
        return []
    return [Text(sentences(VERDICTS[found.driver], evidence), "What drives recruitment?")]


def curves(analysis: ReportResult) -> Section:
    """What drives recruitment, and every curve."""
    if Part.CURVES in analysis.omitted:
        return not_done(analysis, Part.CURVES)
    stock, result = analysis.stock, analysis.diagnosis
    fits, best = result.curves, result.best_curve
    label, table = best.curve.form.label, analysis.tables["curves"]
    listing = listings.curves_listing(table, "")
    # On paper a column of sentences would crowd out the numbers.
    columns = [column for column in listing.columns if column.name != "caveat"]
    blocks: list[Block] = [
        *driver(analysis, result.findings[1]),
        Figure(
            "Stock and recruitment",
            figures.scatter_figure(stock, result.regimes, fits, best, False),
            f"Curves are medians. The band is the 95% bootstrap interval of {label}, the curve "
            "with the most support. Points are coloured by regime.",
        ),
        Listing(listing.title, table, columns, listing.explanation),
        Text(result.depensation_finding),
        BulletList(
            "Cautions on the curves",
            [f"{each.curve.form.label}. {each.caveat}" for each in fits if each.caveat],
        ),
        Figure(
            f"Residuals of {label}",
            figures.residual_figure(stock, best.curve),
            "Runs over time mean that something besides SSB is at work.",
        ),
    ]
    return Section(Part.CURVES.value, blocks)


def regimes(analysis: ReportResult) -> Section:
    """Every detector, and what chance alone would give."""
    if Part.REGIMES in analysis.omitted:
        return not_done(analysis, Part.REGIMES)
    result = analysis.regimes
    found, settings = result.survey, result.settings
    table = analysis.tables["detectors"]
    blocks: list[Block] = [Text(sentences(*result.agreement))]
    if settings.simulations:
        blocks.append(Text(sentences(*result.chance(table))))
    blocks.append(
        Figure(
            "Shifts by detector",
            detectors_figure(analysis.stock, found, settings, True),
            "Recruitment is on a log scale. Dotted lines are thresholds, diamonds are shifts, and "
            "grey bands are where detectors agree.",
        )
    )
    blocks += [listings.detectors_listing(table)] if settings.simulations else []
    blocks += [listings.dates_listing(found, settings)] if found.groups else []
    blocks.append(BulletList("Remarks on the detectors", result.cautions))
    return Section(Part.REGIMES.value, blocks)


def annex(analysis: ReportResult) -> Section:
    """The series, year by year."""
    stock = analysis.stock
    year, recruitment, *parents, use = PAIRING_COLUMNS
    with_ssb = [Column("ssb", "SSB", amount), *parents] if stock.ssb is not None else []
    caption = "Values are to three digits; the workbook has them in full."
    table = Listing(
        "Each year's data", analysis.tables["data"], [year, use, recruitment, *with_ssb], caption
    )
    return Section("Annex: the series", [table])


def _indices(stock: Stock) -> str:
    used = [each.label for each in stock.surveys.indices if each.used] if stock.surveys else []
    return f"{'; '.join(used)}. {issue_note(stock)}" if used else ""
