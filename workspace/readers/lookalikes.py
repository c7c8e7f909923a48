"""Files that are mistaken for an assessment's results: what each is, and what to give instead."""

import re

from workspace.readers.collector import Collector
from workspace.readers.contract import File, UnrecognisedFile

TABLE = "Give a table of year, recruitment and SSB, as CSV or a workbook"
PASTE = "Copy its table of recruitment and SSB into a spreadsheet, or paste the cells"
SYNTHESIS = "Give the run's Report.sso"
# A pattern for the first bytes, what the file then is, and the remedy.
BINARY = (
    (rb"%PDF-", "a PDF document", PASTE),
    (rb"\{\\rtf", "a Word document", PASTE),
    (rb"(?s)PK\x03\x04.*(word/(document|_rels)|opendocument\.text)", "a Word document", PASTE),
    (rb"(?s)PK\x03\x04.*(ppt/(pres|slide|_rels)|opendocument\.pres)", "a presentation", PASTE),
    (rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*", "an image", TABLE),
    (rb"CDF[\x01\x02\x05]|\x89HDF", "a NetCDF or HDF5 file", TABLE),
    (rb"(PAR1\x15|ARROW1\0)", "a Parquet or Arrow file", "Save its table as CSV"),
    (rb"SQLite format 3\0", "an SQLite database", "Save its table as CSV"),
    (rb"\0\x01\0\0Standard (Jet|ACE)", "an Access database", "Save its table as CSV"),
    (rb"MATLAB \d\.\d MAT", "a MATLAB file", TABLE),
    (rb"7z\xbc\xaf|Rar!\x1a", "a 7-Zip or RAR archive", "Unpack it, or make a zip"),
    (rb"(?s).{257}ustar(\0|  \0)", "a tar archive", "Unpack it, or make a zip"),
    (rb"\x7fELF|MZ[\x90\x78]\0|\xcf\xfa\xed\xfe", "a program", "Give the results that it writes"),
)
# The same for the opening of a text.
TEXT = (
    (r"\A\s*# ?Number of parameters *=", "ADMB's file of parameters", "Give the run's report"),
    (
        r"\A\s*The logarithm of the determinant",
        "ADMB's file of correlations",
        "Give the run's report",
    ),
    (
        r"\A\s*index +name +value +std",
        "ADMB's file of standard errors, which has no years",
        "Give the run's report, or give it together with ASAP's .rdat",
    ),
    (
        r"\A\s*Iter +Objective_function ",
        "Stock Synthesis's draws of parameters",
        "Give derived_posteriors.sso or Report.sso",
    ),
    (
        r"\A\s*(#V3|SS-V3)\.\d\d|^#C \w+ file\b|#_(StartYr|styr|N_Growth_Patterns)\b",
        "an input or a side file of Stock Synthesis",
        SYNTHESIS,
    ),
    (r"\A\s*# ASAP VERSION", "ASAP's input", "Give the run's .rdat"),
    (r"^@(model|process|report|categories)\b", "Casal2's input", "Give what Casal2 printed"),
    (
        r"^(DATA|PARAMETER|PROCEDURE)_SECTION|^#include *<TMB",
        "a model's source code",
        "Give the results that it writes",
    ),
    (
        r"^(library|require)\([\w.\"']+\) *(#.*)?$|^[\w.]+ *<- *(function|read[._]\w+) *\(",
        "an R script, which is never run",
        "Save its fitted model with saveRDS, and give that file",
    ),
    (
        r"\Aversion https://git-lfs",
        "a Git LFS pointer, and not the file that it stands for",
        "Fetch the file with git lfs pull",
    ),
)
OPENING = 8192


def refuse_other_binary(file: File) -> None:
    """Raise `UnrecognisedFile` for a document, an image and the like."""
    for pattern, kind, remedy in BINARY:
        if re.match(pattern, file.content[:OPENING]):
            raise UnrecognisedFile(f"{file.name} seems to be {kind}. {remedy}.")


def is_other_text(text: str) -> bool:
    return bool(_verdict(text))


def refuse_other_text(text: str, file: File, found: Collector) -> None:
    raise UnrecognisedFile(f"{file.name} seems to be {_verdict(text)}")


def _verdict(text: str) -> str:
    matching = (each for each in TEXT if re.search(each[0], text[:OPENING], re.MULTILINE))
    return next((f"{kind}. {remedy}." for _, kind, remedy in matching), "")
