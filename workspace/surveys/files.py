"""A file read for its survey indices alone, whatever else it holds."""

from dataclasses import dataclass

from engine.errors import InputError
from workspace.readers import File, ReadOptions
from workspace.readers.archives import Unpacker
from workspace.readers.collector import Collector
from workspace.readers.contract import UnrecognisedFile
from workspace.readers.decoding import decode
from workspace.readers.format_kinds import TextFormat
from workspace.readers.formats import formats
from workspace.readers.r.dput import is_dput
from workspace.readers.r.serialised import is_serialised
from workspace.readers.recognise import read_file
from workspace.readers.surveys.matching import LooseIndices
from workspace.readers.surveys.table import read_survey_table
from workspace.readers.tables.delimited import split_text
from workspace.readers.tables.layout import Grid, to_table
from workspace.readers.tables.records import is_json, parse_json
from workspace.readers.tables.workbook import Workbook, is_workbook


@dataclass(frozen=True)
class SurveyFile:
    """A file's indices, and the choices made in reading it that the user should know of."""

    name: str
    indices: LooseIndices
    notes: tuple[str, ...]


def read_survey_file(file: File, options: ReadOptions) -> SurveyFile:
    """Read a table of indices, or any format that holds some."""
    file, found = Unpacker().decompressed(file), Collector(options)
    if is_workbook(file):
        book = Workbook(file)
        _read_grids(book.grids(book.sheets), found)
    elif is_serialised(file):
        read_file(file, found)
    else:
        text = decode(file, options.encoding).text
        if is_dput(text) or any(each.matches(text) for each in formats(TextFormat)):
            read_file(file, found)
        elif is_json(text):
            read_survey_table(parse_json(text, file.basename), file.stem, found)
        elif text.strip():
            _read_grids({file.stem: split_text(text, file.basename, options)}, found)
    if found.problems:
        raise InputError(found.problems[0][1])
    for stock in found.stocks:
        if stock.surveys:
            found.indices.add(stock.surveys.indices, stock.name if found.stocks[1:] else "")
    if not found.indices:
        raise InputError(f"{file.basename}: it holds no survey index at age.")
    return SurveyFile(
        file.basename, found.indices, tuple(each for each in found.notes if file.basename in each)
    )


def _read_grids(grids: dict[str, Grid], found: Collector) -> None:
    """Sheets that hold no indices are passed over, if another does."""
    failures = []
    for name, grid in grids.items():
        try:
            read_survey_table(to_table(grid, found.options), name, found)
        except UnrecognisedFile as error:
            failures.append(str(error).replace("one of recruitment", "one of indices"))
    if failures and not found.indices:
        raise InputError(failures[0])
