"""Errors of the starting numbers, as the assessment's own file states them."""

import numpy as np
from numpy.random import Generator

from engine.doubt.stated import stated_log_sd
from engine.errors import InputError
from engine.forecasters.parts import normal, uniform
from engine.projection.opening import Opening
from engine.projection.past_fishing import LEAST_RATIO, carried_forward
from engine.records import Floats

# Errors stated for an earlier year than this say too little of the start.
YEARS_BACK = 3


def stated_errors(opening: Opening, draws: int, rng: Generator) -> tuple[Floats, str]:
    """Log errors by age and path, in the fullest form that the file has, and that form's name."""
    stated, ages = opening.stock.stated_errors, len(opening.numbers)

    def forward(errors: Floats, year: int) -> Floats:
        row = opening.row - (opening.year - year)
        return carried_forward(errors, opening.linkage.at_age, row, opening.row)

    def from_ssb(errors: Floats, year: int) -> Floats:
        of_ssb = opening.ssb_error(forward(np.tile(errors, (ages, 1)), year))
        own_variance = np.nan_to_num(opening.stated_year_class_sd) ** 2 - of_ssb.var()
        return opening.spread_over_ages(of_ssb, np.sqrt(own_variance.clip(0)), rng)

    years = opening.year - np.arange(min(YEARS_BACK, opening.row) + 1)
    if stated and stated.year in years:
        if stated.numbers is not None:
            picked = stated.numbers[np.resize(rng.permutation(len(stated.numbers)), draws)].T
            return forward(_about_median(picked), stated.year), stated.source
        if stated.log_covariance is not None:
            variances, axes = np.linalg.eigh(stated.log_covariance)
            scores = np.array([normal(draws, rng) for _ in range(ages)])
            root = (axes * np.sqrt(variances.clip(0))) @ axes.T
            return forward(root @ scores, stated.year), stated.source
        if stated.ssb is not None:
            sample = np.quantile(stated.ssb, uniform(draws, rng))
            return from_ssb(_about_median(sample[None])[0], stated.year), stated.source
    for year, sd in zip(years.tolist(), stated_log_sd(opening.stock, "ssb", years), strict=True):
        if sd > 0:
            return from_ssb(
                sd * normal(draws, rng), year
            ), f"the assessment's error of SSB in {year}"
    raise InputError(
        f"the file states no error of SSB or of the numbers at age in {years[-1]} to {years[0]}. "
        "Give a starting CV (--start-cv), or take the doubt from past revisions (--uncertainty "
        "history)."
    )


def _about_median(replicates: Floats) -> Floats:
    centre = np.median(replicates, axis=1, keepdims=True)
    ratio = np.divide(replicates, centre, out=np.ones(replicates.shape), where=centre > 0)
    return np.log(np.maximum(ratio, LEAST_RATIO))
