"""The public functions. Each is one command of the command line, and returns its table.

A function names its own settings, and takes those that it shares as a group from `keywords`.
Warnings go to the `yearclass` logger, and a mistake in the input raises `InputError`. The science
is imported on first use, so that reading a file or asking for help does not wait for it.
"""
