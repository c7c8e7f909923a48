"""What one cell says: nothing, a year, a number or text."""

import math
import re
import unicodedata

# Workbooks and R hold real numbers, which have no decimal mark to mistake.
Cell = str | float

MISSING = {
    *("", "na", "n/a", "n.a.", "n.a", "nan", "null", "none", "nil", "missing", "nd", "n.d."),
    *("n/d", "no data", "<na>", "#n/a", "#na", "#nv", "-", "--", "---", "–", "—", "_", "?"),
    *(".", "..", "...", "…", "*"),
}
TRUE = {"true", "t", "yes", "y", "1", "x", "assumed"}
FALSE = {"false", "f", "no", "n", "0", "estimated"}
FOOTNOTE_MARKS = "*†‡^⁰¹²³⁴⁵⁶⁷⁸⁹ᵃᵇᶜ"
# Unicode's own folding would turn the footnote mark of 12¹ into a digit.
PLAIN = {0xFF00 + code: 0x20 + code for code in range(1, 95)} | str.maketrans(
    "−–\u00a0\u202f\u2009’", "--   '"
)


def _number_pattern(decimal: str, thousands: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}(?:([{thousands} '])\d{{3}}(?:\1\d{{3}})*|(?:,\d\d)+,\d{{3}})"
    digits = rf"(?:{grouped}|\d+)(?:[{decimal}]\d*)?|[{decimal}]\d+"
    return re.compile(rf"[-+]?(?:{digits})(?:[eEdD][-+]?\d+)?", re.ASCII)


NUMBER = {".": _number_pattern(".", ","), ",": _number_pattern(",", ".")}
DIGITS = {
    ".": str.maketrans("dD", "ee", ", '"),
    ",": str.maketrans(",dD", ".ee", ". '"),
}
YEAR = re.compile(r"(\d{1,4})(?:[.,]0{1,2}|[.,]0{4,})?|([12])[,. ']?(\d{3})", re.ASCII)
SPLIT_YEAR = re.compile(r"(\d{4}) ?[-/] ?(\d\d|\d{4})", re.ASCII)
DATE = re.compile(r"(\d{4})-\d\d-\d\d(?:[ T][\d:]+Z?)?|\d\d?[./]\d\d?[./](\d{4})", re.ASCII)


def clean_text(cell: Cell) -> str:
    """A cell as one line of text, without control codes."""
    if not isinstance(cell, str):
        return "" if math.isnan(cell) else f"{cell:.15g}"
    if not (cell.isascii() and cell.isprintable()):
        invisible = r"\x1b\[[\d;]*m|[\0-\x08\x0e-\x1f\x7f-\x9f\u200b\ufeff\ud800-\udfff]"
        cell = unicodedata.normalize("NFC", re.sub(invisible, "", cell))
    return " ".join(cell.split())


def is_missing(cell: Cell) -> bool:
    return cell.strip().casefold() in MISSING if isinstance(cell, str) else math.isnan(cell)


def as_number(cell: Cell, decimal: str) -> float | None:
    """The cell's value with this decimal mark: NaN if it is missing, None if it is no number."""
    if not isinstance(cell, str):
        return None if math.isinf(cell) else cell
    text = _bare(cell)
    if NUMBER[decimal].fullmatch(text):
        value = float(text.translate(DIGITS[decimal]))
        return None if math.isinf(value) else value
    return math.nan if is_missing(cell) else None


def is_number(cell: Cell) -> bool:
    """Whether the cell holds a number under either decimal mark."""
    return not is_missing(cell) and any(as_number(cell, mark) is not None for mark in NUMBER)


def as_year(cell: Cell) -> int | None:
    """The year in 1990, 1990.0, 1990*, a date, or the season 1990/91."""
    if not isinstance(cell, str):
        return int(cell) if 0 <= cell <= 9999 and cell == int(cell) else None
    text = _bare(cell)
    if match := YEAR.fullmatch(text) or DATE.fullmatch(text):
        return int("".join(filter(None, match.groups())))
    if match := SPLIT_YEAR.fullmatch(text):
        return int(match[1]) if str(int(match[1]) + 1).endswith(match[2]) else None
    exact = as_number(text, ".") if re.search("[eE]", text) else None
    return None if exact is None else as_year(exact)


def is_calendar_year(cell: Cell) -> bool:
    """Whether the cell could be a year of an assessment, with no heading to say so."""
    return 1700 <= (as_year(cell) or 0) <= 2200


def _bare(cell: str) -> str:
    return (cell if cell.isascii() else cell.translate(PLAIN)).strip().rstrip(FOOTNOTE_MARKS + " ")
