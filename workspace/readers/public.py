"""What the public sources send, read into stocks. Nothing here touches the network."""

from engine.errors import InputError
from workspace.readers import ram, stock_smart
from workspace.readers.batch import read_batch
from workspace.readers.contract import AS_IN_FILE, File, Reading, ReadOptions
from workspace.readers.ices import read_sag_rows

__all__ = ["read_ram", "read_sag_rows", "read_stock_smart"]


def read_ram(content: bytes, options: ReadOptions = AS_IN_FILE) -> Reading:
    """The RAM Legacy archive, or its workbook or R file."""
    return _read(File("RAM Legacy", content), ram.FORMAT, options)


def read_stock_smart(content: bytes, options: ReadOptions = AS_IN_FILE) -> Reading:
    """Stock SMART's stock_assessment_data.rda, or an export from its site."""
    return _read(File("Stock SMART", content), stock_smart.FORMAT, options)


def _read(file: File, expected: str, options: ReadOptions) -> Reading:
    reading = read_batch([file], (), options)
    if reading.format != expected:
        raise InputError(f"{file.name}: the file is not a {expected}.")
    return reading
