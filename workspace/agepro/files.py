"""Find an AGEPRO input file and its bootstrap on disk."""

from collections.abc import Sequence
from pathlib import Path, PureWindowsPath

from engine.agepro.case import Case
from engine.errors import InputError
from workspace.agepro.parse import parse_case
from workspace.readers.agepro_input import is_agepro_input
from workspace.readers.contract import File
from workspace.readers.decoding import opening
from workspace.start_numbers import read_file


def is_agepro(path: Path) -> bool:
    """Whether the file opens as AGEPRO's do."""
    try:
        # A pipe could be read only once.
        if not path.is_file():
            return False
        with path.open("rb") as stream:
            start = File(path.name, stream.read(1024))
    except OSError:
        return False
    return is_agepro_input(opening(start))


def load_case(paths: Sequence[Path]) -> Case:
    """Read one input file, with the bootstrap given beside it in `paths` or found in its folder.

    The file names others by their paths on its author's computer, so only the last part is used.
    """
    inputs = [path for path in paths if is_agepro(path)]
    others = [path for path in paths if path not in inputs]
    if len(inputs) != 1 or len(others) > 1:
        raise InputError("Give one AGEPRO input file, and at most one bootstrap file.")
    (path,) = inputs

    def bootstrap(written: str) -> File:
        if others:
            return read_file(others[0])
        remedy = "Put it there, or give it as a second file."
        return _beside(path, written or f"{path.stem}.BSN", "bootstrap file", remedy)

    def values_at_age(written: str) -> File:
        return _beside(path, written, "data file", "Put it there.")

    return parse_case(read_file(path), bootstrap, values_at_age)


def _beside(path: Path, written: str, what: str, remedy: str) -> File:
    name = PureWindowsPath(written.strip('"')).name
    alike = [each for each in path.parent.iterdir() if each.name.casefold() == name.casefold()]
    if not alike:
        raise InputError(
            f"{path.name}: its {what} {name[:100]} is not in the same folder. {remedy}"
        )
    return read_file(min(alike, key=lambda each: each.name != name))
