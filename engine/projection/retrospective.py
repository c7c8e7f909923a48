"""The working groups' correction of an assessment's last numbers by Mohn's rho."""

from dataclasses import dataclass

import numpy as np

from engine.at_age import AtAge
from engine.doubt.revisions import mohns_rho, own_revisions
from engine.errors import InputError
from engine.numbers import counted, fixed
from engine.projection.baranov import mean_survival
from engine.projection.harvest import MAX_F
from engine.projection.settings import ProjectionDesign
from engine.records import Floats
from engine.stock import Stock

BISECTIONS = 50


@dataclass(frozen=True, eq=False)
class Correction:
    """The matrices with the correction made, and a note if there was one."""

    at_age: AtAge
    notes: tuple[str, ...] = ()


def correct(
    stock: Stock, at_age: AtAge, row: int, m: Floats, design: ProjectionDesign
) -> Correction:
    """Divide one year's numbers by 1 + rho, and solve its F again from the catch at age."""
    if design.mohns_rho is not None:
        rho, origin = design.mohns_rho, "as given"
    elif not design.correct_retro:
        return Correction(at_age)
    elif revisions := own_revisions(stock):
        rho, origin = mohns_rho(revisions), f"from {counted(len(revisions), 'earlier assessment')}"
    else:
        raise InputError(
            "there is no earlier assessment or peel to find Mohn's rho from. Give --mohns-rho."
        )
    numbers, f = at_age.numbers.copy(), at_age.f.copy()
    numbers[row] /= 1 + rho
    if not np.isnan(f[row]).any():
        f[row] = _f_that_takes((1 + rho) * f[row] * mean_survival(f[row] + m), m)
    note = (
        f"The numbers of {at_age.years[row]} are divided by 1 + Mohn's rho ({fixed(rho)}, "
        f"{origin}), and F follows from the same catch."
    )
    return Correction(at_age.replace(numbers=numbers, f=f), (note,))


def _f_that_takes(share: Floats, m: Floats) -> Floats:
    if (share > MAX_F * mean_survival(MAX_F + m)).any():
        raise InputError("Mohn's rho leaves too few fish for the catch of the last year.")
    low, high = np.zeros_like(share), np.where(share > 0, MAX_F, 0)
    for _ in range(BISECTIONS):
        middle = (low + high) / 2
        short = middle * mean_survival(middle + m) < share
        low, high = np.where(short, middle, low), np.where(short, high, middle)
    return (low + high) / 2
