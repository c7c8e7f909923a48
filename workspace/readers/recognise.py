"""A file opened as a workbook, R objects or text, and handed to the format that it matches."""

from engine.errors import InputError
from workspace.readers.collector import Collector
from workspace.readers.contract import AmbiguousFile, File, ReadOptions, UnrecognisedFile
from workspace.readers.decoding import decode
from workspace.readers.format_kinds import Markup, TextFormat
from workspace.readers.formats import formats
from workspace.readers.named import admb
from workspace.readers.r.contents import read_objects
from workspace.readers.r.dput import is_dput, parse_dput
from workspace.readers.r.serialised import is_serialised, parse_serialised
from workspace.readers.tables.delimited import split_text
from workspace.readers.tables.kinds import read_table
from workspace.readers.tables.records import is_json, parse_json
from workspace.readers.tables.sheets import read_grid, read_workbook
from workspace.readers.tables.workbook import Workbook, is_workbook


def read_file(file: File, found: Collector) -> None:
    """Read one unpacked file of any kind that stands alone."""
    if is_workbook(file):
        read_workbook(Workbook(file), found)
    elif is_serialised(file):
        read_objects(parse_serialised(file), file, found)
    else:
        decoded = decode(file, found.options.encoding)
        before = len(found.stocks)
        _read_text(decoded.text, file, found)
        added = found.stocks[before:]
        if decoded.rivals and any(not s.name.isascii() and s.name != file.stem for s in added):
            del found.stocks[before:]
            choices = (decoded.guess, *decoded.rivals)
            raise AmbiguousFile(
                f"{file.name}: the stock names are not in UTF-8, and the encoding could be "
                f"{' or '.join(choices)}. Say which with --encoding.",
                "encoding",
                choices,
            )
        if decoded.guess and added:
            found.note(
                f"{file.name} is not in UTF-8 and was read as {decoded.guess}. "
                "If names are garbled, give --encoding."
            )


def _read_text(text: str, file: File, found: Collector) -> None:
    if not text or text.isspace():
        raise UnrecognisedFile(f"{file.name}: the file is empty.")
    if known := next((each for each in formats(TextFormat) if each.matches(text)), None):
        known.read(text, file, found)
    elif markup := next((each for each in formats(Markup) if each.matches(text)), None):
        read_grid(markup.cells(text, file.name), file.stem, found)
    elif is_dput(text):
        read_objects({"": parse_dput(text, file.name)}, file, found)
    elif is_json(text):
        read_table(parse_json(text, file.name), file.stem, found)
    elif admb.looks_like_report(text, file) and _is_no_table(text, file, found.options):
        admb.read_report(text, file, found)
    else:
        read_grid(split_text(text, file.name, found.options), file.stem, found)


def _is_no_table(text: str, file: File, options: ReadOptions) -> bool:
    """Text of several blocks is still a table if it reads as one, or raises a table's query."""
    if admb.is_too_large(text):
        return admb.is_rep_file(file)
    trial = Collector(options)
    try:
        read_grid(split_text(text, file.name, options), file.stem, trial)
    except AmbiguousFile as question:
        return admb.is_rep_file(file) or question.option in (
            "year_column",
            "recruitment_column",
            "ssb_column",
        )
    except InputError:
        return True
    if admb.is_rep_file(file):
        return len(trial.stocks) != 1 or not admb.bears_out(text, trial.stocks[0])
    return not trial.stocks and not trial.problems
