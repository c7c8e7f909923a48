"""The most that Yearclass reads. Each limit is well above the largest real assessment."""

MEGABYTE = 2**20
MAX_FILE_BYTES = 512 * MEGABYTE
