"""The candidates fitted and weighted by AICc, and paths drawn from their predictive mixture."""

from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from engine.covariates.futures import persisting
from engine.criteria import akaike_weights
from engine.forecasters.contract import Paths, Step
from engine.forecasters.parts import normal, uniform
from engine.gam.candidates import GamCandidates, candidates
from engine.gam.reml import Fits, fit_models
from engine.gam.terms import Term
from engine.history import History
from engine.records import Floats


@dataclass(frozen=True, eq=False)
class Ensemble:
    """Every model's fit and weight at one issue date."""

    history: History
    candidates: GamCandidates
    fits: Fits
    weights: Floats

    @property
    def importance(self) -> Floats:
        """For each term, the summed weight of the models that have it."""
        return np.asarray(self.weights @ self.fits.included)

    @property
    def notes(self) -> tuple[str, ...]:
        """What was left out, and why."""
        failed = int(np.isinf(self.fits.aicc).sum())
        unfit = (
            f"{failed:,} models have collinear terms or too many for "
            f"{len(self.candidates.years)} years, and get no weight"
        )
        return (*self.candidates.notes, *([unfit] if failed else []))

    def formula(self, model: int) -> str:
        """A model's terms, with s() round the smooth ones."""
        terms = (
            t for t, has in zip(self.fits.terms, self.fits.included[model], strict=True) if has
        )
        return " + ".join(f"s({t.name})" if t.width > 1 else t.name for t in terms) or "Mean only"

    def start(self, draws: int, rng: Generator) -> Step:
        """Each path keeps one model, one variance and one set of coefficients for all its years."""
        fits, chosen = self.fits, self.candidates
        beta, sigma = self._parameters(draws, rng)
        level = beta[:, 0]
        if chosen.has_cohort:
            # A spline's last slope says nothing of the years after the next, so it stops there.
            last = len(fits.terms) - 1
            next_year = fits.terms[last].columns(np.array([chosen.years[-1] + 1.0]))
            level = level + (beta[:, fits.span(last)] * next_year).sum(axis=1)
        count = len(chosen.covariates)
        future = persisting(chosen.covariates, self.history)(draws, rng) if count else iter(())

        def step(ssb: Paths) -> Paths:
            x = level + sigma * normal(draws, rng)
            for number, values in enumerate(next(future, ())):
                x += beta[:, 1 + number] * fits.terms[number].columns(values)[:, 0]
            if chosen.has_ssb:
                x += _ssb_effect(fits.terms[count], beta[:, fits.span(count)], ssb)
            return np.asarray(x)

        return step

    def _parameters(self, draws: int, rng: Generator) -> tuple[Floats, Floats]:
        """Posterior draws of all the columns' coefficients, a row a path, and the residual sd."""
        fits = self.fits
        model = np.searchsorted(np.cumsum(self.weights), uniform(draws, rng) * self.weights.sum())
        model = model.clip(max=np.flatnonzero(self.weights)[-1])
        # A variance that is itself uncertain gives each model the tails of Student's t.
        inflation = np.sqrt(fits.freedom[model] / rng.chisquare(fits.freedom[model]))
        own = fits.coefficients[model]
        for column in range(own.shape[1]):
            own += fits.root[model, :, column] * (inflation * rng.standard_normal(draws))[:, None]
        beta = np.zeros((draws, 1 + sum(term.width for term in fits.terms)))
        beta[np.arange(draws)[:, None], fits.places[model]] = own
        # The padding points at the intercept too.
        beta[:, 0] = own[:, 0]
        return beta, inflation * np.sqrt(fits.scale[model])


def _ssb_effect(term: Term, beta: Floats, ssb: Paths) -> Paths:
    """Level above the SSB seen. Below it, the models that have SSB fall in proportion to it."""
    with np.errstate(divide="ignore"):
        log_ssb = np.log(ssb[:1] if ssb.min() == ssb.max() else ssb)
    lowest = term.values.min()
    inside = (beta * term.columns(log_ssb.clip(lowest, term.values.max()))).sum(axis=1)
    return np.asarray(inside + np.where(beta[:, 0] != 0, np.minimum(log_ssb - lowest, 0), 0))


def fit_ensemble(history: History, per_group: int = 1, cohort: bool = True) -> Ensemble:
    """Fit every candidate to the history. Raises `FitError` if the candidates cannot be made."""
    chosen = candidates(history, per_group, cohort)
    fits = fit_models(chosen.terms, chosen.included, chosen.x)
    return Ensemble(history, chosen, fits, akaike_weights(fits.aicc))
