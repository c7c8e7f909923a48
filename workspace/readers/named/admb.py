"""An ADMB report. Each model writes its own: names, followed by numbers on the line or below."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from engine.errors import InputError
from engine.stock import Stock
from workspace.readers import limits
from workspace.readers.collector import Collector
from workspace.readers.contract import File, SeriesList, UnrecognisedFile
from workspace.readers.named.blocks import MIN_YEARS, Block, as_years, series_in
from workspace.readers.named.choosing import read_chosen

KIND = "ADMB report"
MAX_BYTES = 32 * limits.MEGABYTE
MAX_LINES = 150_000
SAMPLE = 200_000
MISSING = {"NA", "-nan(ind)", "-1.#IND", "1.#QNAN", "1.#INF"}
SPAN = (r"(?i)(^|\W)(styr|start_?y(ea)?r|first_?y(ea)?r)$", r"(?i)(^|\W)(end|last)_?y(ea)?r$")


@dataclass
class _Entry:
    """A line with a label, and the rows of bare numbers below it."""

    label: str
    numbers: list[float]
    # The last line of words alone, above this one.
    title: str
    paragraph: int
    rows: list[list[float]] = field(default_factory=list)


def is_rep_file(file: File) -> bool:
    return re.search(r"(?i)\.rep(\.\w+)?$", file.basename) is not None


def looks_like_report(text: str, file: File) -> bool:
    """Whether the text opens with several named blocks of numbers, which a table does not."""
    sample = text[:SAMPLE]
    delimited = len(re.findall(r"[0-9][,;] ?[0-9]", sample)) > sample.count("\n") / 2
    if delimited or (sample.count("\t") > sample.count(" ") and not is_rep_file(file)):
        return False
    sizes = [
        len(each.rows) + len(each.numbers) + sum(map(len, each.rows[:1]))
        for each in _entries(sample)
    ]
    sizes = [size for size in sizes if size]
    # Other text may be a table under a title, or with a name that opens each row.
    blocks, shapes = (3, 2) if is_rep_file(file) else (6, 4)
    return len(sizes) >= blocks and len(set(sizes)) >= shapes


def is_too_large(text: str) -> bool:
    return len(text) > MAX_BYTES or text.count("\n") > MAX_LINES


def read_report(text: str, file: File, found: Collector) -> None:
    if is_too_large(text):
        raise InputError(
            f"{file.name} seems to be an ADMB report, and is over {MAX_BYTES // limits.MEGABYTE} "
            f"MB or {MAX_LINES:,} lines. Give a table of year, recruitment and SSB."
        )
    series = series_in(_blocks(text), found.options.year_column)
    if not series:
        raise UnrecognisedFile(
            f"{file.name} seems to be an ADMB report, but no series in it goes with a list of "
            "years. Have the model write its years, or give a table of year, recruitment and SSB."
        )
    read_chosen(SeriesList(KIND, series), file, found)


def bears_out(text: str, stock: Stock) -> bool:
    """Whether a stock that was read by its headings is two of the report's own series."""
    sure = [each for each in series_in(_blocks(text), None) if not each.rival_years]
    dated = [each.values for each in sure if np.array_equal(each.years, stock.years)]
    return all(
        series is not None and any(np.array_equal(series, each, equal_nan=True) for each in dated)
        for series in (stock.recruitment, stock.ssb)
    )


def _split(line: str) -> tuple[str, list[float]]:
    """A line's label, and the numbers that end it."""
    words, numbers = line.split(), []
    while words:
        try:
            numbers.append(np.nan if words[-1] in MISSING else float(words[-1]))
        except ValueError:
            break
        words.pop()
    return " ".join(words).strip('$#*"=: ')[:400], numbers[::-1]


def _entries(text: str) -> Iterator[_Entry]:
    entry, paragraph, title = _Entry("", [], "", 0), 0, ""
    for line in text.split("\n"):
        label, numbers = _split(line)
        if not numbers:
            paragraph += 1
        if label:
            yield entry
            entry = _Entry(label, numbers, title, paragraph)
            title = "" if numbers else label
        elif numbers:
            if entry.rows and len(entry.rows[0]) != len(numbers):
                yield entry
                entry = _Entry(entry.label, [], entry.title, paragraph)
            entry.rows.append(numbers)
    yield entry


def _blocks(text: str) -> Iterator[Block]:
    ends: dict[str, float] = {}
    for entry in _entries(text):
        group = str(entry.paragraph)
        alone = entry.numbers or (entry.rows[0] if len(entry.rows) == 1 else [])
        if len(alone) == 1:
            ends |= {
                end: alone[0] for end in SPAN if re.search(end, entry.label) and end not in ends
            }
        if len(alone) >= MIN_YEARS:
            yield Block(entry.label[:80], group, np.array(alone)[:, None])
        if len(entry.rows) > 1 or (entry.rows and entry.numbers):
            yield _matrix(entry, group)
    first, last = (ends.get(end, np.nan) for end in SPAN)
    if 0 < last - first < 1000:
        yield Block("first to last year", "", np.arange(first, last + 1)[:, None])


def _matrix(entry: _Entry, group: str) -> Block:
    values, name = np.array(entry.rows), entry.label[:80]
    width, numbers = values.shape[1], [f"{each:g}" for each in entry.numbers]
    years = as_years(numbers)
    if years is not None and width - len(years) in (0, 1):
        # The years run along the top, and a column before them labels the rows.
        labels = [f"{each:g}" for each in values[:, 0]] if width > len(years) else []
        return Block(entry.title[:80] or name, group, values[:, -len(years) :].T, labels, years)
    if numbers[1:] and width - len(numbers) in (0, 1):
        return Block(name, group, values, [""] * (width - len(numbers)) + numbers)
    if not numbers and width > 1:
        for headings in (entry.label.split(","), entry.label.split()):
            # Any title may have as many words as there are columns, but it names no year.
            if len(headings) == width and re.match(r"(?i)\W*(y(ea)?r|brood|a[ñn]+o)", headings[0]):
                return Block(entry.title[:80], group, values, [each.strip() for each in headings])
    return Block(" ".join([name, *numbers[:1]]), group, values)
