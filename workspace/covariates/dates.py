"""A covariate's column of dates, in any usual spelling, rewritten as 1990-12-01."""

import re
from collections.abc import Sequence
from dataclasses import replace

from engine.covariates.monthly import month_number
from engine.errors import InputError
from workspace.readers.tables.cells import clean_text, plain
from workspace.readers.tables.grid import Grid, Row, cell_at
from workspace.readers.tables.header import SEARCHED_ROWS
from workspace.readers.tables.names import plain_role, squashed, without_brackets
from workspace.readers.tables.years import SEASON, as_year

MONTH_HEADINGS = (
    *("month", "mon", "mo", "mm", "mth", "mnth"),
    *("mois", "mes", "monat", "maaned", "maned", "月"),
)
DATE_HEADINGS = (
    *("date", "time", "datetime", "yearmonth", "yyyymm", "yyyymmdd", "period"),
    *("fecha", "datum", "dato", "日付", "年月", "年月日", *MONTH_HEADINGS),
)
# French, Spanish, German and Norwegian, as far as English does not cover them.
FOREIGN_MONTHS = (
    *("janv|ene|januar|janner", "fev|febr", "mars|marz|mrz", "avr|abr", "mai|mayo", "juin|juni"),
    *("juil|juli", "aou|ago", "sept|set", "octo|octu|okt", "nov", "dece|dic|dez|des"),
)
YEAR = r"(?P<year>(?:1[6-9]|2[0-3])\d\d)"
NAME = r"(?P<month>[^\W\d_]{3,10})\.?"
TIME = r"(?:[ T]\d\d?:\d\d.{0,20})?"
FORMS = [
    re.compile(form + TIME)
    for form in (
        rf"{YEAR}[-/.](?P<month>\d\d?)[-/.]\d\d?",
        rf"{YEAR}(?:[-/_]|M|年)(?P<month>\d\d?)(?:月(?:\d\d?日)?)?",
        rf"{YEAR}(?P<month>\d\d)(?:[0-3]\d)?",
        rf"(?P<month>\d\d?)[-/.]{YEAR}",
        rf"(?:\d\d?(?:st|nd|rd|th|er|\.)?(?: de)?[-/ ]?)?{NAME}(?: de)?[-/, ]*{YEAR}",
        rf"{NAME} \d\d?(?:st|nd|rd|th)?,? {YEAR}",
        rf"{YEAR}[-/ ]?{NAME}(?:[-/ ]\d\d?)?",
        rf"(?P<month>\d\d?)[-/.](?P<other>\d\d?)[-/.]{YEAR}",
        rf"{YEAR}[.,](?P<fraction>\d+)",
    )
]
SHORT_YEAR = re.compile(r"(?:\d\d?[-/. ])?(?:[^\W\d_]{3,10}[-/ ]|(?<=[-/.])\d\d?[-/.])\d\d")


def month_in(text: str) -> int | None:
    """The month in 2, Feb, février or 2月."""
    word = squashed(text).removesuffix("月")
    foreign = (n for n, names in enumerate(FOREIGN_MONTHS, 1) if re.match(names, word))
    return month_number(word if word.isalpha() else text.removesuffix("月")) or next(foreign, None)


def separator_of(text: str) -> str | None:
    """The separator in a line of headings that has one of dates."""
    for line in text[:5000].split("\n"):
        separator = next((each for each in ("\t", ";", ",", "|", "  ") if each in line), " ")
        headings = [_key(cell) for cell in line.split(separator)]
        if headings[1:] and set(headings) & {*DATE_HEADINGS, "year"}:
            return separator
    return None


def with_plain_dates(grid: Grid) -> tuple[Grid, str | None]:
    """The grid with its dates rewritten, and their heading. None if its rows go by year."""
    for top, row in enumerate(grid.rows[:SEARCHED_ROWS]):
        keys = [_key(clean_text(cell)) for cell in row]
        years = [column for column, key in enumerate(keys) if plain_role(key) == "year"]
        dates = [keys.index(key) for key in DATE_HEADINGS if key in keys]
        body = grid.rows[top + 1 :]
        for column in (*dates, *years) if row[1:] else ():
            texts = [plain(clean_text(cell_at(each, column))) for each in body]
            if column not in years and years and _suffices(body, years[0], keys):
                continue
            if iso := _rewritten(texts, grid.place):
                rows = [
                    [*each[:column], iso[text], *each[column + 1 :]] if text in iso else each
                    for each, text in zip(body, texts, strict=True)
                ]
                return replace(grid, rows=[*grid.rows[: top + 1], *rows]), clean_text(row[column])
        if row[1:] and (years or dates) and any(map(as_year, (body or [[]])[0])):
            return grid, None if years else clean_text(row[dates[0]])
    return grid, None


def _key(heading: str) -> str:
    return squashed(without_brackets(heading))


def _suffices(body: Sequence[Row], year: int, keys: list[str]) -> bool:
    """Whether a column of years, with any of months, tells the rows apart."""
    years = [each for row in body if (each := as_year(cell_at(row, year))) is not None]
    return bool(set(keys) & set(MONTH_HEADINGS)) or len(set(years)) == len(years)


def _rewritten(texts: list[str], place: str) -> dict[str, str]:
    """Each date as the first of its month, or nothing if most cells are not dates."""
    distinct = list(dict.fromkeys(filter(None, texts)))
    if all(as_year(text) for text in distinct if SEASON.fullmatch(text)):
        distinct = [text for text in distinct if not SEASON.fullmatch(text)]
    matches = {text: match.groupdict() for text in distinct if (match := _date(text))}
    if 2 * len(matches) <= len(distinct):
        short = [text for text in distinct if SHORT_YEAR.fullmatch(text)]
        if 2 * len(short) > len(distinct):
            raise InputError(f"{place}: '{short[0]}' has no century. Write dates as 1990-12-31.")
        return {}
    field = _month_field([each for each in matches.values() if "other" in each], place)
    fractions = [float(f"0.{each['fraction']}") for each in matches.values() if "fraction" in each]
    if len(set(fractions)) == 1:
        return {}
    if fractions and len(set(fractions)) > 4 and max(fractions) <= 0.12:
        # 1990.01 to 1990.12 are months, and no fractions of a year.
        return {
            t: f"{e['year']}-{e['fraction']:0<2}-01" for t, e in matches.items() if "fraction" in e
        }
    iso = {f"{year}": f"{year}-01-01" for year in distinct if fractions and year.isdecimal()}
    for text, parts in matches.items():
        if "fraction" in parts:
            # February begins at 0.083, which is often rounded down to 0.08.
            month: int | None = min(int(12 * float(f"0.{parts['fraction']}") + 0.1) + 1, 12)
        else:
            month = month_in(parts[field if "other" in parts else "month"])
        if month is None:
            raise InputError(f"{place}: '{text}' has no month. Write dates as 1990-12-31.")
        iso[text] = f"{parts['year']}-{month:02}-01"
    return iso


def _date(text: str) -> re.Match[str] | None:
    match = next(filter(None, (form.fullmatch(text) for form in FORMS)), None)
    name = match.groupdict().get("month", "") if match else ""
    return None if name.isalpha() and month_in(name) is None else match


def _month_field(dates: list[dict[str, str]], place: str) -> str:
    """In 01/02/1990 the month is the number that stays within 12 and, if both do, that varies."""
    seen = {key: {int(date[key]) for date in dates} for key in ("month", "other")}
    possible = [key for key, values in seen.items() if values <= set(range(1, 13))]
    varying = [key for key in possible if len(seen[key]) > 1] or possible[:1]
    annual = len({date["year"] for date in dates}) == len(dates)
    if not varying or (varying[1:] and not annual):
        raise InputError(f"{place}: the months are unclear. Write dates as 1990-12-31.")
    return varying[0]
