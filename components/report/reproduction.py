"""The settings, the version, and the command and files that give the same report again."""

import hashlib
import re
import shlex
from collections.abc import Iterator
from typing import Any, NamedTuple

import pandas as pd

from components.listings import Listing
from components.query import spelled
from components.report.document import Attachment, Command, Facts, Section, Text
from components.report.names import BOOTSTRAP, STOCK, file_name
from components.tables import Column
from engine.projection.settings import ProjectionDesign
from engine.records import Record
from engine.report.settings import ReportSettings
from workspace.analyses.report import ReportResult
from workspace.cache import full_version
from workspace.readers.stock_file import stock_file

# The command states these even at their defaults, since a reader will look for them.
_ALWAYS = ("methods", "horizons", "min_train", "years", "uncertainty", "draws", "seed")


class _Setting(NamedTuple):
    name: str
    title: str
    value: Any
    changed: bool

    @property
    def flag(self) -> str:
        return f"--{self.name.replace('_', '-')}"


def _settings(record: Record) -> Iterator[_Setting]:
    for name, field in type(record).model_fields.items():
        value = getattr(record, name)
        if isinstance(value, Record):
            yield from _settings(value)
        elif name != "start_numbers":
            yield _Setting(name, field.title or name, value, value != field.default)


def _ordered(settings: ReportSettings) -> list[_Setting]:
    order = {name: place for place, name in enumerate(_ALWAYS)}
    return sorted(
        _settings(settings),
        key=lambda each: order.get(
            each.name, len(order) + (each.name in ProjectionDesign.model_fields)
        ),
    )


def _text(value: Any) -> str:
    return spelled(value).removesuffix(".0") if isinstance(value, float) else spelled(value)


def _quoted(word: str) -> str:
    """Double quotes where they will do, since Windows knows no others."""
    return (
        f'"{word}"' if re.fullmatch(r"[\w ().,:-]*[ ()][\w ().,:-]*", word) else shlex.quote(word)
    )


def inputs(analysis: ReportResult) -> dict[str, bytes]:
    """By extension, the files that the command reads."""
    files, numbers = {STOCK: stock_file(analysis.stock)}, analysis.settings.start_numbers
    if numbers is not None:
        files[BOOTSTRAP] = "".join(f"{spelled(row)}\n" for row in numbers.tolist()).encode()
    return files


def command(analysis: ReportResult) -> str:
    """It reads the stock's own file, which holds every edit and every choice made on import."""
    words = ["yearclass", "report", file_name(analysis.stock, STOCK)]
    for each in _ordered(analysis.settings):
        if isinstance(each.value, bool):
            if each.changed:
                words.append(each.flag if each.value else f"--no-{each.flag[2:]}")
        elif each.changed or each.name in _ALWAYS:
            words += [each.flag, _text(each.value)]
    if analysis.settings.start_numbers is not None:
        words += ["--bootstrap", file_name(analysis.stock, BOOTSTRAP)]
    return " ".join(map(_quoted, [*words, "--out", "reproduced"]))


def settings_table(analysis: ReportResult) -> pd.DataFrame:
    """Every setting, and then the version and the command. A blank value is chosen by the data."""
    rows = [(each.title, each.flag, _text(each.value)) for each in _ordered(analysis.settings)]
    rows += [("Version", "", analysis.version), ("Command", "", command(analysis))]
    return pd.DataFrame(rows, columns=["setting", "flag", "value"])


def reproduction(analysis: ReportResult, origin: str) -> Section:
    """`origin` says where the data came from."""
    files = {file_name(analysis.stock, key): content for key, content in inputs(analysis).items()}
    first, now = next(iter(files.values())), full_version()
    about = {
        "Version": f"Yearclass {analysis.version}",
        "Figures": (f"Redrawn by Yearclass {now}" if now != analysis.version else ""),
        "Data": origin,
        "Stock file": f"SHA-256 begins {hashlib.sha256(first).hexdigest()[:16]}",
    }
    explanation = (
        "With the same version, this command gives the same tables. The stock's file holds the "
        "data exactly as they were analysed, with any edits. What the command reads comes with "
        "this report, and can also be saved from its HTML form."
    )
    rows = pd.DataFrame(
        (each.title, each.flag, _text(each.value))
        for each in _ordered(analysis.settings)
        if _text(each.value) and (each.changed or _matters(analysis, each.name))
    ).set_axis(["Setting", "Flag", "Value"], axis=1)
    caption = "Any that is not listed has its default, and is in the workbook."
    return Section(
        "Settings and reproduction",
        [
            Text(explanation),
            Command(command(analysis)),
            *(Attachment(name, content) for name, content in files.items()),
            Facts(about),
            Listing("Settings", rows, [Column(name, name) for name in rows], caption),
        ],
    )


def _matters(analysis: ReportResult, name: str) -> bool:
    projected = name == "years" or "projection" in analysis.tables
    return projected or name not in ProjectionDesign.model_fields
