"""The year in a cell, in the ways that people write it."""

import re
from functools import lru_cache

from workspace.readers.tables.cells import FOOTNOTE_MARKS, REMARK, Cell, as_number, plain

YEAR = re.compile(r"(\d{1,4})(?:[.,]0{1,2}|[.,]0{4,})?|([12])[,. ']?(\d{3})", re.ASCII)
SEASON = re.compile(r"(\d{4}) ?[-/] ?(\d\d|\d{4})", re.ASCII)
MIDYEAR = re.compile(r"((?:1[89]|2[01])\d\d)[.,]50*", re.ASCII)
DATE = re.compile(
    r"(?:(\d{4})[-/.]\d\d?[-/.]\d\d?|\d\d?[-/. ](?:\d\d?|[A-Za-z]{3,9})[-/. ](\d{4}))"
    r"(?:[ T][\d:]+Z?)?",
    re.ASCII,
)
# R writes X before a heading that is a number. FY is a fishing year, and BY a brood year.
DRESSED = re.compile(
    rf"(?i:[xy]|[fb]y|yr|year)?[ _.]?[(\[]?(?P<year>(?:1[789]|2[01])\d\d(?:[-/]\d\d(?:\d\d)?)?)"
    rf"[)\]]?(?:年度?|年級群?|年?漁期)?"
    rf"(?P<remark> ?[A-Za-rt-z](?:, ?[a-z])?\)?|{REMARK}| ?\(\d\d?\))?"
)
ERA = re.compile(r"(昭和|平成|令和) ?(\d\d?|元) ?年?度?")
YEAR_BEFORE_ERA = {"昭和": 1925, "平成": 1988, "令和": 2018}
FORECAST = re.compile(
    r"(?i)forecast|project(?:ed|ion)|\bproj\b|predict|assum|pr[ée]vision|proyec|progno|予測"
)


@lru_cache(maxsize=4096)
def as_year(cell: Cell) -> int | None:
    """The year in 1990, 1990.0, 1990.5, FY1990, 1990a, 1990 (prov.), a date, or 1990/91."""
    if not isinstance(cell, str):
        midyear = 1800 < cell < 2200 and cell % 1 == 0.5
        return int(cell) if midyear or (0 <= cell <= 9999 and cell == int(cell)) else None
    text = plain(cell).rstrip(FOOTNOTE_MARKS + " ")
    if match := YEAR.fullmatch(text) or DATE.fullmatch(text) or MIDYEAR.fullmatch(text):
        return int("".join(filter(None, match.groups())))
    if match := SEASON.fullmatch(text):
        return int(match[1]) if str(int(match[1]) + 1).endswith(match[2]) else None
    if match := DRESSED.fullmatch(text):
        return as_year(match["year"])
    if match := ERA.fullmatch(text):
        return YEAR_BEFORE_ERA[match[1]] + int(match[2].replace("元", "1"))
    exact = as_number(text, ".") if re.fullmatch(r"[\d.]+[eE][-+]?\d+", text) else None
    return None if exact is None else as_year(exact)


def is_calendar_year(cell: Cell) -> bool:
    """Whether the cell could be a year of an assessment, with no heading to say so."""
    return 1700 <= (as_year(cell) or 0) <= 2200
