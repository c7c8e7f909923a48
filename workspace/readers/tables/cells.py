"""What one cell says: nothing, a number or text."""

import math
import re
import unicodedata

# Workbooks and R hold real numbers, which have no decimal mark to mistake.
Cell = str | float

MISSING = {
    *("", "na", "n/a", "n.a.", "n.a", "nan", "null", "none", "nil", "missing", "nd", "n.d."),
    *("n/d", "no data", "<na>", "#n/a", "#na", "#nv", "-", "--", "---", "–", "—", "_", "?"),
    *(".", "..", "...", "…", "*", "s/d", "s.o.", "k.a.", "－", "ー"),
}
TRUE = {"true", "t", "yes", "y", "1", "x", "assumed", "vrai", "oui", "wahr", "ja", "sann", "sí"}
FALSE = {"false", "f", "no", "n", "0", "estimated", "faux", "non", "falsch", "nein", "usann", "nei"}
FOOTNOTE_MARKS = "*†‡§※^⁰¹²³⁴⁵⁶⁷⁸⁹⁽⁾ᵃᵇᶜᵈᵉᵖ"
# What may follow a year or a value without changing it: 1), [2], (prov.), preliminary.
REMARK = (
    r" \d\)| ?\[\d\d?\]| ?[(\[][^\d()\[\]]{1,30}[)\]]"
    r"| (?i:prov|prel|est|forecast|proj|pred|assum)[a-z]{0,9}\.?"
)
# Unicode's own folding would turn the footnote mark of 12¹ into a digit.
PLAIN = {0xFF00 + code: 0x20 + code for code in range(1, 95)} | str.maketrans(
    "−–\u00a0\u202f\u2009\u3000’", "--    '"
)
# Letters such as k, m and t are left out: they would change the value, or its unit.
FOOTNOTED = re.compile(
    r"(.*?\d[)\]]?)(?: ?[a-fprEP](?:, ?[a-f])?\)?"
    rf"|(?! ?[(\[](?:[kKmMt%]|(?i:.*(?:thou|illi|ton))))(?:{REMARK}))"
)
WITH_ERROR = re.compile(r"(.*?\d\W?) ?((?:±|\+/?-) ?[\d.,' ]+%?|[(\[][^()\[\]]*\d ?%?[)\]])")
BRACKETED = re.compile(r"[(\[] ?([\d.,][\d.,' ]*)[)\]]")
LONGEST_ANNOTATED = 80


def _number_pattern(decimal: str, thousands: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}(?:([{thousands} '])\d{{3}}(?:\1\d{{3}})*|(?:,\d\d)+,\d{{3}})"
    digits = rf"(?:{grouped}|\d+)(?:[{decimal}]\d*)?|[{decimal}]\d+"
    return re.compile(rf"[-+]?(?:{digits})(?:[eEdD][-+]?\d+)?", re.ASCII)


NUMBER = {".": _number_pattern(".", ","), ",": _number_pattern(",", ".")}
DIGITS = {
    ".": str.maketrans("dD", "ee", ", '"),
    ",": str.maketrans(",dD", ".ee", ". '"),
}


def clean_text(cell: Cell) -> str:
    """A cell as one line of text, without control codes."""
    if not isinstance(cell, str):
        return "" if math.isnan(cell) else f"{cell:.15g}"
    if not (cell.isascii() and cell.isprintable()):
        invisible = r"\x1b\[[\d;]*m|[\0-\x08\x0e-\x1f\x7f-\x9f\u200b\ufeff\ud800-\udfff]"
        cell = unicodedata.normalize("NFC", re.sub(invisible, "", cell))
    return " ".join(cell.split())


def plain(text: str) -> str:
    """With the usual forms of digits, brackets, dashes and spaces."""
    return (text if text.isascii() else text.translate(PLAIN)).strip()


def is_missing(cell: Cell) -> bool:
    return cell.strip().casefold() in MISSING if isinstance(cell, str) else math.isnan(cell)


def figure(cell: str) -> str:
    """The number in a cell, without its footnote, error or brackets, and with its minus first."""
    text = plain(cell).rstrip(FOOTNOTE_MARKS + " ")
    if len(text) > LONGEST_ANNOTATED or (text[-1:].isdigit() and not {"±", "+"} & set(text)):
        return text
    if match := FOOTNOTED.fullmatch(text):
        text = match[1]
    if match := WITH_ERROR.fullmatch(text) or BRACKETED.fullmatch(text):
        text = match[1].rstrip(FOOTNOTE_MARKS + " ")
    return f"-{text[:-1]}" if text.endswith("-") else text


def as_number(cell: Cell, decimal: str) -> float | None:
    """The cell's value with this decimal mark: NaN if it is missing, None if it is no number.

    A value in brackets is positive here. `signs.py` decides where they stand for a minus.
    """
    if not isinstance(cell, str):
        return None if math.isinf(cell) else cell
    number = NUMBER[decimal]
    if match := number.fullmatch(cell) or number.fullmatch(figure(cell)):
        value = float(match[0].translate(DIGITS[decimal]))
        return None if math.isinf(value) else value
    return math.nan if is_missing(cell) else None


def is_number(cell: Cell) -> bool:
    """Whether the cell holds a number under either decimal mark."""
    return not is_missing(cell) and any(as_number(cell, mark) is not None for mark in NUMBER)
