"""Paths on disk, loaded as files."""

import os
from collections.abc import Iterator, Sequence
from pathlib import Path

from engine.errors import InputError
from workspace.readers import limits
from workspace.readers.archives import is_clutter
from workspace.readers.contract import File
from workspace.readers.format_kinds import Companion, FileSet
from workspace.readers.formats import formats, worth_reading


def load(paths: Sequence[Path]) -> tuple[list[File], list[File]]:
    """The files that the user named, and those gathered from folders or brought by a named file."""
    loader = _Loader()
    try:
        named = loader.files([path for path in paths if not path.is_dir()])
        gathered = loader.files([each for file in named for each in _brought_by(file)])
        for folder in filter(Path.is_dir, paths):
            inside = worth_reading([path.as_posix() for path in _inside(folder)])
            if not inside:
                raise InputError(f"{folder}: the folder is empty.")
            gathered += loader.files([Path(name) for name in inside])
    except FileNotFoundError as error:
        raise InputError(f"{error.filename}: there is no such file.") from None
    except OSError as error:
        raise InputError(f"{error.filename}: it cannot be opened ({error.strerror}).") from None
    return named, gathered


class _Loader:
    """Loads each path once, within the limits."""

    def __init__(self) -> None:
        self._seen: set[str] = set()
        self._bytes = 0

    def files(self, paths: list[Path]) -> list[File]:
        files = []
        for path in paths:
            name, size = path.as_posix(), path.stat().st_size
            if (real := os.path.realpath(path)) in self._seen:
                continue
            self._seen.add(real)
            self._bytes += size
            limits.require_size(size, limits.MAX_FILE_BYTES, "the file", name)
            limits.require_size(self._bytes, limits.MAX_UNPACKED_BYTES, "the import", name)
            with path.open("rb") as stream:
                # A pipe has no size, so the read itself is bounded.
                files.append(File(name, stream.read((size or limits.MAX_FILE_BYTES) + 1)))
        return files


def _inside(folder: Path) -> Iterator[Path]:
    for count, path in enumerate(_walk(folder), 1):
        limits.require_within(count, limits.MAX_FILES, "files", str(folder))
        if _is_within(path, folder):
            yield path


def _walk(folder: Path) -> Iterator[Path]:
    for parent, folders, names in os.walk(folder):
        folders[:] = sorted(name for name in folders if not is_clutter(name))
        yield from (Path(parent, name) for name in sorted(names) if not is_clutter(name))


def _brought_by(file: File) -> list[Path]:
    """The files that go with a named one, and never any outside its folder."""
    folder = Path(file.name).parent
    paths = [path for each in formats(FileSet) for path in each.brings(file)]
    if names := {each.name_beside(file) for each in formats(Companion)} - {None}:
        beside = [path for path in sorted(folder.iterdir()) if path.name.casefold() in names]
        paths += [path for path in beside if path.is_file() and path.stat().st_size]
    return [path for path in paths if _is_within(path, folder)]


def _is_within(path: Path, folder: Path) -> bool:
    return Path(os.path.realpath(path)).is_relative_to(folder.resolve()) and path.is_file()
