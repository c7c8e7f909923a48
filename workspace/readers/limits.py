"""The most that Yearclass reads. Each limit is well above the largest real assessment."""

from engine.errors import InputError

MEGABYTE = 2**20
MAX_FILE_BYTES = 512 * MEGABYTE
# Everything unpacked or gathered from folders in one import.
MAX_UNPACKED_BYTES = 1024 * MEGABYTE
# A workbook's sheets are streamed, so its XML may be larger.
MAX_WORKBOOK_XML_BYTES = 2048 * MEGABYTE
MAX_FILES = 5_000
MAX_ARCHIVE_DEPTH = 3
MAX_ROWS = 2_000_000
MAX_CELLS = 25_000_000
# Each past assessment of a stock counts as one.
MAX_STOCKS = 20_000
MAX_AGES = 300
MAX_R_NESTING = 200
MAX_R_VALUES = 50_000_000


class LimitExceeded(InputError):
    """A file that is past a limit. It stops the whole import."""


def require_within(count: int, limit: int, what: str, place: str) -> None:
    """Refuse more than `limit` of `what`."""
    if count > limit:
        raise LimitExceeded(f"{place}: there are more than {limit:,} {what}, which is the limit.")


def require_size(size: int, limit: int, what: str, place: str) -> None:
    """Refuse a `size` in bytes above `limit`."""
    if size > limit:
        raise LimitExceeded(f"{place}: {what} is over the limit of {limit // MEGABYTE:,} MB.")
