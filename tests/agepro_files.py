"""A small invented AGEPRO input, whose sections a test can replace."""

import re

import numpy as np

from workspace.agepro import parse_case
from workspace.readers import File

NO_ERROR = "0 0 0"
SECTIONS = {
    "CASEID": "Simulated case",
    "GENERAL": "2020 2023 1 3 10 1 1 0 7",
    "BOOTSTRAP": "2 1000\nC:\\Users\\Me\\case.bsn",
    "STOCK_WEIGHT": f"0 0\n1 2 3\n{NO_ERROR}",
    "SSB_WEIGHT": "-1 0",
    "MEAN_WEIGHT": "-2 0",
    "CATCH_WEIGHT": "-3 0",
    "NATMORT": f"0 0\n0.2 0.2 0.2\n{NO_ERROR}",
    "BIOLOGICAL": "0\n0\n0",
    "MATURITY": f"0 0\n0 1 1\n{NO_ERROR}",
    "FISHERY": f"0 0\n0.5 1 1\n{NO_ERROR}",
    "RECRUIT": "1000 1 50\n14\n1\n1\n1\n1\n3\n50 100 150",
    "HARVEST": "0 0 0 0\n0.3 0.3 0.3 0.3",
}
# SSB is 320 t in the first year.
BOOTSTRAP = "100 70 60\n100 70 60\n"


def input_text(**changes):
    sections = {name: body for name, body in {**SECTIONS, **changes}.items() if body is not None}
    return "AGEPRO VERSION 4.0\n" + "".join(f"[{n}]\n{body}\n" for n, body in sections.items())


def parsed(text, bootstrap=BOOTSTRAP, listed=""):
    return parse_case(
        File("case.inp", text.encode()),
        lambda _: File("case.bsn", bootstrap.encode()),
        lambda name: File(name, listed.encode()),
    )


def case(**changes):
    return parsed(input_text(**changes))


def recruit_section(model, lines):
    return f"1000 1 50\n{model}\n1\n1\n1\n1\n{lines}"


def printed(path, heading, rows):
    """The first number after the year or level, in the rows under a heading of AGEPRO's output."""
    text = path.read_text().partition(heading)[2]
    return np.array(re.findall(r"(?m)^ *[\d.]+ +([\d.]+)", text)[:rows], dtype=float)
