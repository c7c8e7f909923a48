"""The public functions. Each is one command of the command line, and returns its table.

`data` is a path, several paths or a DataFrame. `options` are the command's other flags, with
underscores: `stock="pop_goa"`, `recruitment_age=2`. Warnings go to the `yearclass` logger, and a
mistake in the input raises `InputError`. The science is imported on first use, so that reading a
file or asking for help does not wait for it.
"""
