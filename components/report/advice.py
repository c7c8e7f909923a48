"""Catch options as a section of the report, and as documents of their own."""

from components.figures.advice import CAPTION, methods_figure
from components.listings import advice as listings
from components.listings.advice import Spell
from components.report.document import Block, BulletList, Document, Figure, Section, Text, sentences
from engine.advice.terms import Terms
from engine.numbers import whole
from workspace.analyses import advice_sheet
from workspace.analyses.advice_sheet import AdviceSheet

TITLE = "Catch options"
SHEETS = {
    advice_sheet.OPTIONS: "The catch options table. Its changes are in percent.",
    advice_sheet.ASSUMPTIONS: "The values that it assumes, each with its source.",
    advice_sheet.METHODS: "Its first row under each recruitment assumption.",
    advice_sheet.YEAR_CLASSES: "Each year class's share of that row's catch and SSB.",
    advice_sheet.NOTES: "The catch options' findings, conditions and cautions.",
}


def _tables(sheet: AdviceSheet, tonnes: Spell) -> list[Block]:
    return [
        listings.assumptions_listing(sheet, tonnes),
        listings.options_listing(sheet, tonnes),
        *(
            Text(line, small=True)
            for line in (*listings.row_notes(sheet), *sheet.notes("risk", "missing"))
        ),
    ]


def _recruitment(sheet: AdviceSheet, tonnes: Spell) -> list[Block]:
    return [
        Text(sentences(*sheet.notes("evidence")[1:], *sheet.notes("failure"))),
        listings.methods_listing(sheet, tonnes),
        listings.year_classes_listing(sheet),
        BulletList("Flagged, and left out of the findings", sheet.notes("flag")),
        BulletList("What the catch options assume", sheet.notes("condition")),
    ]


def _finding(sheet: AdviceSheet) -> Text:
    return Text(sheet.notes("evidence")[0], sheet.notes("headline")[0])


def section(sheet: AdviceSheet) -> Section:
    """For the report."""
    words, *rest = _recruitment(sheet, whole)
    figure = Figure("Assessed and assumed fish in the advice", methods_figure(sheet), CAPTION)
    return Section(TITLE, [_finding(sheet), *_tables(sheet, whole), words, figure, *rest])


def document(sheet: AdviceSheet) -> Document:
    """The tables alone, with thousands spaced as an advice sheet has them."""
    stock = sheet.terms.stock
    return Document(
        title=stock.name,
        subtitle=f"Catch options for {sheet.terms.advice_year} · Working document",
        stamp="Simulated data" if stock.simulated else "",
        sections=[
            Section(TITLE, [_finding(sheet), *_tables(sheet, listings.spaced)]),
            Section("Recruitment", _recruitment(sheet, listings.spaced)),
        ],
        sheets=[],
    )


def written(sheet: AdviceSheet, extension: str) -> bytes:
    """As docx or xlsx. The writers load on first use, since their libraries are slow to."""
    from components.report.laid_out import write_laid_out
    from components.report.word import write_word

    return {"docx": write_word, "xlsx": write_laid_out}[extension](document(sheet))


def method_text(terms: Terms) -> Text:
    """The short-term forecast, for the report's methods."""
    year = terms.advice_year
    central = (
        "Catch, F and SSB are medians of the simulated paths."
        if terms.settings.centre == "median"
        else "Catch, F and SSB come from one deterministic run, with the assessment's own numbers "
        "and the method's median recruitment."
    )
    return Text(
        f"The stock was carried to the start of {year} under the assumptions in the table. F at "
        "age is the option's F times a selectivity that averages 1 over the ages of F, and "
        "landings and discards are the catch at age times the landed share and their own weights. "
        "The F for a catch or an SSB was solved numerically, and a target that no F reaches gives "
        "zero catch. The MSY approach is FMSY times the lesser of 1 and SSB over MSY Btrigger, "
        f"lowered if it would leave SSB in {year + 1} below Blim. {central} Since what is set is a "
        "catch, each row's risk is that of taking its catch on every path.",
        "Catch options.",
    )
