"""The blend's paths, conditioned on the survey indices of year classes after the origin.

Each path is moved by the Kalman gain times the gap between what the surveys saw and what they would
have seen of that path. Later years move too, as a strong year class says something of the regime.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice

import numpy as np
from numpy.random import Generator

from engine.forecasters.blend.candidates import RECRUITMENT
from engine.forecasters.blend.posterior import Posterior
from engine.forecasters.blend.spawners import log_curve
from engine.forecasters.contract import Model, Paths, Start, Step
from engine.forecasters.parts import normal
from engine.history import History
from engine.numbers import fixed, percent
from engine.records import Floats
from engine.surveys.calibration import Calibration
from engine.surveys.evidence import Evidence, calibrated_ahead, error_correlation, pooled


@dataclass(frozen=True, eq=False)
class Surveyed:
    """What the surveys say of each year from the origin to the last that has an index."""

    posterior: Posterior
    calibration: Calibration
    evidence: tuple[Evidence, ...]
    # Those years' parents, and the mean and covariance of their log recruitment without surveys.
    ssb: Floats
    mean: Floats
    covariance: Floats
    # For each of them, every candidate's departure from `mean`, and its states' covariance with it.
    departures: Floats
    links: Floats

    @property
    def sharpness(self) -> Floats:
        """The inverse of each observation's sd. Scaling by it lets a year have no index."""
        return np.sqrt([each.precision for each in self.evidence])

    def gains(self) -> Iterator[Floats]:
        """Year after year, the change in log recruitment for each scaled observation's surprise."""
        years, sharpness, posterior = len(self.mean), self.sharpness, self.posterior
        observed = np.eye(years) + sharpness[:, None] * self.covariance * sharpness
        to_gain = sharpness[:, None] * np.linalg.inv(observed)
        yield from self.covariance @ to_gain
        weight, links = posterior.weight[-1], self.links
        for loading, _ in islice(posterior.candidates.ahead(), years, None):
            links = np.einsum("kij,ykj->yki", posterior.candidates.transition, links)
            between = self.departures * _means(posterior, loading, self.ssb[-1])
            yield (links @ RECRUITMENT + between) @ weight @ to_gain

    def shares(self, years: int) -> Floats:
        """The part of each year's variance that the surveys remove.

        For a lone surveyed year class, that is also their weight in its median.
        """
        surveyed, loadings = len(self.mean), islice(self.posterior.candidates.ahead(), years)
        scaled = self.sharpness
        observed = np.eye(surveyed) + scaled[:, None] * self.covariance * scaled
        removed = [gain @ observed @ gain for gain in islice(self.gains(), years)]
        ssb = self.ssb[np.minimum(np.arange(years), surveyed - 1), None]
        sd = [self.posterior.moments(*each, ssb[year])[1][-1] for year, each in enumerate(loadings)]
        return np.asarray(np.array(removed) / np.square(sd))


def surveyed_of(history: History, posterior: Posterior) -> Surveyed | None:
    """None where no index with a record covers a year class after the origin."""
    calibration = calibrated_ahead(history)
    if calibration is None:
        return None
    years = int(max(each.years[-1] for each in calibration.indices)) - history.origin
    ssb, candidates, weight = history.future_ssb(years), posterior.candidates, posterior.weight[-1]
    transition, states = candidates.transition, posterior.covariance[-1]
    means, links = np.empty((years, len(weight))), np.zeros((years, *posterior.mean[-1].shape))
    within = np.zeros((years, years))
    for year, (loading, _) in enumerate(islice(candidates.ahead(), years)):
        means[year] = _means(posterior, loading, ssb[year])
        states = transition @ states @ transition.mT + candidates.shocks
        links[:year] = np.einsum("kij,ykj->yki", transition, links[:year])
        links[year] = posterior.variance[-1, :, None] * (states @ RECRUITMENT)
        within[year] = within[:, year] = links @ RECRUITMENT @ weight
    noise = weight @ (posterior.variance[-1] * candidates.noise) + posterior.reassessment
    mean = means @ weight
    departures = means - mean[:, None]
    covariance = within + noise * np.eye(years) + weight * departures @ departures.T
    correlation = error_correlation(calibration)
    logs = calibration.logs(history.origin + 1 + np.arange(years))
    evidence = tuple(
        pooled(
            calibration, correlation, logs[:, year], year + 1, mean[year], covariance[year, year]
        )
        for year in range(years)
    )
    return Surveyed(posterior, calibration, evidence, ssb, mean, covariance, departures, links)


def with_surveys(model: Model, history: History, posterior: Posterior) -> Model:
    """The model given the history's indices, or the same model if none bears on the future."""
    surveyed = surveyed_of(history, posterior)
    if surveyed is None:
        return model
    share = float(next(surveyed.gains()) * surveyed.sharpness @ surveyed.covariance[0])
    variance = surveyed.covariance[0, 0]
    said = (
        f" Surveys carry {percent(share / variance)} of the first year, and bring its log sd to "
        f"{fixed(np.sqrt(variance - share))}."
    )
    return replace(
        model,
        start=partial(_start, surveyed, model.start),
        start_estimates=partial(_start, surveyed, model.start_estimates or model.start),
        summary=model.summary + said,
    )


def _means(posterior: Posterior, loading: Floats, ssb: float) -> Floats:
    spawners = posterior.spawners
    parents = np.minimum(spawners.or_last(np.array(ssb)), spawners.highest)
    curve = log_curve(parents, spawners.half_saturation)
    return np.asarray(np.vecdot(loading, posterior.mean[-1]) + curve)


def _start(surveyed: Surveyed, start: Start, draws: int, rng: Generator) -> Step:
    """A year class that has been surveyed is in the sea, so no path's own SSB can change it."""
    # A stream of their own leaves the paths the random numbers that they have without surveys.
    errors, unsurveyed = rng.spawn(1)[0], start(draws, rng)
    first = np.array([unsurveyed(np.full(draws, ssb)) for ssb in surveyed.ssb])
    seen = surveyed.mean + [each.surprise for each in surveyed.evidence]
    gaps = surveyed.sharpness[:, None] * (seen[:, None] - first)
    gaps += [normal(draws, errors) for _ in first]
    gains, drawn = surveyed.gains(), iter(first)

    def step(ssb: Paths) -> Paths:
        paths = next(drawn, None)
        return np.asarray((unsurveyed(ssb) if paths is None else paths) + next(gains) @ gaps)

    return step
