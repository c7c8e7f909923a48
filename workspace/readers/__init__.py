"""Assessment files as users have them, recognised by content and read into stocks."""

from collections.abc import Sequence
from pathlib import Path

from workspace.readers.batch import read_batch
from workspace.readers.contract import AS_IN_FILE, AmbiguousFile, File, Reading, ReadOptions
from workspace.readers.disk import load
from workspace.readers.named.remembered import remember

__all__ = [
    "AmbiguousFile",
    "File",
    "ReadOptions",
    "Reading",
    "read_files",
    "read_paths",
    "remember",
]


def read_files(files: Sequence[File], options: ReadOptions = AS_IN_FILE) -> Reading:
    """Read uploads or pasted cells: unrelated files, or several that make up one stock.

    Raises `InputError` if no stock can be read, and `AmbiguousFile` if an option must decide.
    """
    return read_batch(files, (), options)


def read_paths(paths: Sequence[Path], options: ReadOptions = AS_IN_FILE) -> Reading:
    """Read files and folders on disk. A Lowestoft index brings the files that it names."""
    named, gathered = load(paths)
    return read_batch(named, gathered, options)
