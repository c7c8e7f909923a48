"""ss_summary.sso: a label, an estimate and a standard error on each line."""

import re

from workspace.readers.collector import Collector
from workspace.readers.contract import File
from workspace.readers.stock_synthesis.derived import (
    derived_in,
    stock_of_labels,
    with_fmsy,
)
from workspace.readers.stock_synthesis.deviations import with_assumed_years
from workspace.readers.stock_synthesis.report import naming_the_file, run_name, ssb_units
from workspace.readers.stock_synthesis.sections import SynthesisReport


def is_summary(text: str) -> bool:
    start = text[:5000]
    return "#_LIKELIHOOD" in start and re.search(r"(?m)^#V3\.\d|#_DataFile", start) is not None


def read_summary(text: str, file: File, found: Collector) -> None:
    report = SynthesisReport(text)
    name = run_name(report, file)
    with found.attempt(name), naming_the_file(name, file):
        # A line without its standard error is cut off, and may hold part of a number.
        derived = derived_in(words for words in map(str.split, text.split("\n")) if words[2:])
        stock = stock_of_labels(name, derived, found, **ssb_units(report))
        stock = with_assumed_years(stock, report, None, found)
        found.note("a summary has no numbers at age. For projections, give Report.sso.", name)
        found.add(with_fmsy(stock, report, derived, found), "Stock Synthesis summary")
