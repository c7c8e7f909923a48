"""How a salmon table gives its ages, and whether its years are those of brood or of return."""

import re

import numpy as np

from engine.records import Floats
from workspace.readers.collector import Collector
from workspace.readers.contract import AmbiguousFile
from workspace.readers.tables import columns
from workspace.readers.tables.names import YEARS, squashed, without_brackets
from workspace.readers.tables.table import Table

AGE = re.compile(
    r"(?i)(?P<word>rec(?:ruits?)?|ret(?:urns?)?|run|r|x|a)?[ _.-]*(?:at[ _])?(?:age)?[ _.-]*"
    r"(?:(?P<fresh>[0-4])[.,](?P<sea>[0-6])|(?P<total>\d)(?P<sub>(?:_|sub)[1-4]|[₁₂₃₄])?)"
    r"(?:[ _](?:returns?|recruits?))?"
)
COUNTS = (
    "returns",
    "return",
    "run",
    "recruits",
    "numbers",
    "number",
    "n",
    "count",
    "fish",
    "value",
)


def total_age(text: str) -> int | None:
    """5 for 5, rec5, the Gilbert-Rich age 5_2, and the European age 1.3, which omits a winter."""
    match = AGE.fullmatch(without_brackets(text))
    if match is None:
        return None
    return int(match["total"] or int(match["fresh"]) + int(match["sea"]) + 1)


def age_columns(table: Table) -> dict[int, int]:
    """The total age of each column that has one."""
    ages = {column: total_age(heading) for column, heading in enumerate(table.headings)}
    return {column: age for column, age in ages.items() if age}


def long_columns(table: Table) -> tuple[int, int] | None:
    """The columns of age and of fish, in a table with a row for each year and age."""
    age, count = table.find("age", "total age", "age class", "age group"), table.find(*COUNTS)
    return None if age is None or count is None else (age, count)


def is_brood_table(table: Table) -> bool:
    """Numbers at age in the sea look alike, and must not be summed: salmon need a sign."""
    named = any(
        _is_brood_year(table, n) or columns.is_return_year(table, n)
        for n in table.with_role(*YEARS)
    )
    ages = age_columns(table)
    if len(set(ages.values())) < 2:
        return named and long_columns(table) is not None
    if named:
        return True
    matches = [match for n in ages if (match := AGE.fullmatch(without_brackets(table.headings[n])))]
    spawners = [squashed(table.headings[n]) for n in columns.quantity_columns(table, "ssb")]
    counted = any(re.search("spaw?n|spw?n|escap", key) and "bio" not in key for key in spawners)
    european = sum(bool(match["fresh"] or match["sub"]) for match in matches) > 2
    worded = all((match["word"] or "").casefold().startswith(("re", "run")) for match in matches)
    return bool(table.with_role(*YEARS) and european) or (
        min(ages.values()) > 1 and counted and (worded or len(ages) > 2)
    )


def year_column(table: Table, found: Collector) -> int:
    """Of a brood year and a return year, the first is taken."""
    broods = [column for column in table.with_role("year_class") if _is_brood_year(table, column)]
    return (
        broods[0] if broods and not found.options.year_column else columns.year_column(table, found)
    )


def is_by_brood(table: Table, year: int, last_row: Floats, found: Collector) -> bool:
    """By the year's heading, the user's word, a heading of recruits, or ages still to come."""
    if table.meanings[year].role == "year_class" or columns.is_return_year(table, year):
        return not columns.is_return_year(table, year)
    if found.options.by_year_class is not None:
        return found.options.by_year_class
    recruits = any(squashed(heading).startswith("rec") for heading in table.headings)
    if recruits or np.isnan(last_row[len(last_row) // 2 :]).all():
        return True
    raise AmbiguousFile(
        f"{table.place}: these are returns by age, and {table.labels[year]} could be the brood "
        "year or the year of return. Give --by-year-class for the first, or --no-by-year-class.",
        "by_year_class",
        ("true", "false"),
    )


def _is_brood_year(table: Table, column: int) -> bool:
    return squashed(table.headings[column]).startswith("brood")
