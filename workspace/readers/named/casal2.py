"""What Casal2 prints: reports that each run from a line *type[label] to *end."""

import re
from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from engine.records import Floats
from workspace.readers.collector import Collector
from workspace.readers.contract import File, NamedSeries, SeriesList, UnrecognisedFile
from workspace.readers.named.blocks import MAX_SERIES, as_years, numbered
from workspace.readers.named.choosing import read_chosen
from workspace.readers.units import stated_age

OPENING = r"(?m)^ *\*(process|derived_quantity)\[([^\]\n]{1,80})\]"


def is_casal2(text: str) -> bool:
    start = text[:20_000]
    named = start.lstrip().casefold().startswith("casal2")
    return bool(re.search(r"(?m)^\*\w+\[.{1,80}\] *$", start)) and (named or "\n*end" in start)


def read_casal2(text: str, file: File, found: Collector) -> None:
    series: list[NamedSeries] = []
    pairs = []
    parts = re.split(OPENING, text, maxsplit=MAX_SERIES)[1:]
    for kind, label, rest in zip(parts[::3], parts[1::3], parts[2::3], strict=True):
        body, ended, _ = rest.partition("\n*end")
        if ended and kind == "derived_quantity":
            series += _quantities(label, body)
        elif ended:
            pieces = (line.partition(":") for line in body.split("\n"))
            fields = {key.strip().casefold(): words.split() for key, _, words in pieces}
            if recruitment := list(_recruitment(label, fields)):
                series += recruitment
                pairs.append((recruitment[0].name, " ".join(fields.get("ssb", ()))))
    if not pairs:
        raise UnrecognisedFile(
            f"{file.name} is Casal2 output with no report of recruitment. Add a @report of type "
            "process for it, and one of type derived_quantity for SSB."
        )
    names = [each.name for each in series]
    # The file says which SSB a process draws on. Among several stocks or runs, the user picks.
    stated = pairs[0] if len(pairs) == 1 and names.count(pairs[0][1]) == 1 else None
    read_chosen(SeriesList("Casal2 output", numbered(series), stated), file, found)


def _quantities(label: str, body: str) -> Iterator[NamedSeries]:
    """Rows of a year and a value. One report may hold several quantities, each under its name."""
    rows: dict[str, list[list[str]]] = defaultdict(list)
    for words in map(str.split, body.split("\n")):
        if words[1:] in (["{L}"], ["{list}"]) and words[0] != "end":
            label = words[0]
        elif len(words) == 2 and words[0].isdecimal():
            rows[label].append(words)
    for name, own in rows.items():
        years, values = as_years([row[0] for row in own]), _numbers([row[1] for row in own])
        if years is not None and len(values) == len(years):
            yield NamedSeries(name, years, values)


def _recruitment(label: str, fields: dict[str, list[str]]) -> Iterator[NamedSeries]:
    """The recruits, and then the SSB that they came from, under the year of spawning."""
    # The offset is the lag to the parents, which the order of processes may set apart from the age.
    lag = stated_age(" ".join(fields.get("ssb_offset") or fields.get("age", ())))
    years = as_years(fields.get("model_year") or fields.get("years", ()))
    spawned = as_years(fields.get("spawn_event_year") or fields.get("ycs_years", ()))
    if years is None and spawned is not None and lag is not None:
        years = spawned + lag
    recruits, ssb = (_numbers(fields.get(key, [])) for key in ("recruits", "recruit_event_ssb"))
    if years is None or len(recruits) != len(years):
        return
    yield NamedSeries(f"{label}: recruits", years, recruits, lag)
    if lag is not None and len(ssb) == len(years):
        yield NamedSeries(f"{label}: recruit_event_SSB", years - lag, ssb)


def _numbers(words: list[str]) -> Floats:
    try:
        return np.array(words, dtype=np.float64)
    except ValueError:
        return np.empty(0)
