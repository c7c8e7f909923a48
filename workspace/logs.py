"""The one format of the server's and the workers' logs."""

import logging


def log_to_standard_error() -> None:
    """Show the project's news, and other libraries' warnings, each with its time and process."""
    form = "%(asctime)s [%(process)d] %(levelname)s %(message)s"
    logging.basicConfig(format=form, datefmt="%Y-%m-%d %H:%M:%S", force=True)
    logging.getLogger("yearclass").setLevel(logging.INFO)
