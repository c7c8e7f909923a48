"""ASAP's text report, whose table of spawners and recruits gives each year the next's recruits."""

import re

import numpy as np

from engine.errors import InputError
from workspace.readers.collector import Collector
from workspace.readers.contract import File, NamedSeries, SeriesList, UnrecognisedFile
from workspace.readers.named.blocks import as_years
from workspace.readers.named.choosing import read_chosen

TITLE = "Spawning Stock, Obs Recruits(year+1)"


def is_asap_report(text: str) -> bool:
    return " ".join(text[:200].split()).startswith("Age Structured Assessment Program")


def without_text_reports(names: list[str]) -> list[str]:
    """Of the files in a folder or archive, drop a report that lies beside an .rdat."""
    runs = {name.rpartition("/")[0] for name in names if name.casefold().endswith(".rdat")}
    reports = {name for name in names if name.casefold().endswith(".rep")}
    return [name for name in names if name not in reports or name.rpartition("/")[0] not in runs]


def read_asap_report(text: str, file: File, found: Collector) -> None:
    rows = []
    for line in re.sub(r"[\t\xa0]", " ", text).partition(TITLE)[2].split("\n")[1:]:
        words = line.split()
        if len(words) < 4 or not re.fullmatch(r"init|[0-9]{4}", words[0]):
            break
        rows.append(words)
    years = as_years([row[0] for row in rows[1:]])
    if years is None or rows[0][0] != "init" or rows[-1][2] != "xxxx":
        raise UnrecognisedFile(
            f"{file.name}: this ASAP report has no whole table of spawners and recruits. Is it cut "
            "off? Give the run's .rdat file."
        )
    try:
        recruits = np.array([float(row[2]) for row in rows[:-1]])
        ssb = np.array([float(row[1]) for row in rows[1:]])
    except ValueError:
        raise InputError(f"{file.name}: a value under '{TITLE}' is not a number.") from None
    series = (NamedSeries("Recruits", years, recruits, age=1), NamedSeries("SSB", years, ssb))
    found.note(f"{file.basename} gives only the series. The run's .rdat has more: at-age data.")
    read_chosen(SeriesList("ASAP report", series, ("Recruits", "SSB")), file, found)
