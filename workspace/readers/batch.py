"""Several files read as one import: archives opened, sets joined, failures kept apart."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from engine.errors import InputError
from workspace.readers import limits
from workspace.readers.archives import Unpacker, is_clutter, is_zip, open_zip
from workspace.readers.collector import Collector, some_of
from workspace.readers.companions import attach
from workspace.readers.contract import (
    AmbiguousFile,
    File,
    Reading,
    ReadOptions,
    UnpickedSeries,
    UnrecognisedFile,
)
from workspace.readers.format_kinds import Companion, Database, FileSet
from workspace.readers.formats import formats, worth_reading
from workspace.readers.lookalikes import refuse_other_binary
from workspace.readers.recognise import read_file
from workspace.readers.tables.workbook import is_workbook


def read_batch(named: Sequence[File], gathered: Sequence[File], options: ReadOptions) -> Reading:
    """Read the files that the user `named`, and those `gathered` from folders."""
    if not named and not gathered:
        raise InputError("No file was given.")
    limits.require_within(len(named) + len(gathered), limits.MAX_FILES, "files", "This import")
    for file in named:
        limits.require_size(len(file.content), limits.MAX_FILE_BYTES, "the file", file.name)
    batch = _Batch(Collector(options))
    for file in named:
        batch.read(file, depth=0)
    for file in gathered:
        batch.read(file, depth=1)
    return batch.reading()


class _Batch:
    def __init__(self, found: Collector) -> None:
        self._found = found
        self._unpacker = Unpacker()
        self._sets: dict[FileSet, list[tuple[File, int]]] = {each: [] for each in formats(FileSet)}
        self._companions: list[tuple[Companion, File, int]] = []
        # The name of each file that gave one stock, by that stock's position.
        self._sources: dict[int, File] = {}
        self._failures: list[InputError] = []
        self._passed_over: dict[str, InputError] = {}

    def read(self, file: File, depth: int) -> None:
        """Read a file that lies inside `depth` archives or folders."""
        with self._apart(file, depth):
            file = self._unpacker.decompressed(file)
            refuse_other_binary(file)
            if is_zip(file) and not is_workbook(file):
                self._read_archive(file, depth + 1)
            elif file_set := next((each for each in self._sets if each.matches(file)), None):
                self._sets[file_set].append((file, depth))
            elif kind := next((each for each in formats(Companion) if each.matches(file)), None):
                self._companions.append((kind, file, depth))
            else:
                before = len(self._found.stocks)
                read_file(file, self._found)
                if len(self._found.stocks) == before + 1:
                    self._sources[before] = File(file.name, b"")

    def reading(self) -> Reading:
        found = self._found
        for kind, file, depth in self._companions:
            with self._apart(file, depth):
                near = {
                    n: each
                    for n, each in self._sources.items()
                    if depth == 0 or each.folder == file.folder
                }
                if near:
                    attach(kind, file, near, found)
                else:
                    read_file(file, found)
        for file_set, members in self._sets.items():
            depths = {file.name: depth for file, depth in members}
            for file in file_set.read([file for file, _ in members], found) or ():
                with self._apart(file, depths[file.name]):
                    read_file(file, found)
        if not found.stocks:
            for error in self._failures:
                if isinstance(error, AmbiguousFile):
                    raise error
        # A model's folder often holds a raw report beside the results that were read.
        unpicked = [error for error in self._failures if isinstance(error, UnpickedSeries)]
        for error in unpicked:
            found.note(
                f"{str(error).partition(': ')[0]} holds named series: give it alone to pick."
            )
        self._failures = [error for error in self._failures if error not in unpicked]
        found.problems += [("", str(error)) for error in self._failures]
        passed_over = list(self._passed_over)
        if not found.stocks and not found.problems and passed_over:
            first = self._passed_over[passed_over[0]]
            raise InputError(f"No file holds a stock. {first}") if passed_over[1:] else first
        if passed_over:
            found.note(f"Passed over, as holding no stock: {some_of(passed_over)}.")
        return found.reading()

    def _read_archive(self, file: File, depth: int) -> None:
        limits.require_within(depth, limits.MAX_ARCHIVE_DEPTH, "nested archives", file.name)
        names = [
            name
            for name in dict.fromkeys(open_zip(file).namelist())
            if not name.endswith("/") and not is_clutter(name)
        ]
        if not names:
            raise UnrecognisedFile(f"{file.name}: the archive is empty.")
        databases = [name for each in formats(Database) for name in each.in_archive(names)]
        for member in self._unpacker.members(file, databases or worth_reading(names)):
            self.read(member, depth)

    @contextmanager
    def _apart(self, file: File, depth: int) -> Iterator[None]:
        """Keep one file's failure from the others. Only a named file may stop to ask."""
        try:
            yield
        except limits.LimitExceeded:
            raise
        except InputError as error:
            if isinstance(error, AmbiguousFile) and depth == 0:
                raise
            if isinstance(error, UnrecognisedFile) and depth > 0:
                self._passed_over[file.name] = error
            else:
                self._failures.append(error)
