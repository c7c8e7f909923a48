"""The Ricker curve with a covariate: R = a S exp(-b S + φ T) (Needle et al. 2000, 2.6)."""

from dataclasses import dataclass

import numpy as np
from scipy.special import stdtr, stdtrit

from engine.covariates.covariate import DEMOGRAPHIC, Covariate
from engine.covariates.coverage import MIN_COMPLETE, availability, obstacle
from engine.errors import FitError
from engine.history import History
from engine.numbers import fixed
from engine.records import Floats, Integers

# Beyond this correlation the effects of two variables cannot be told apart.
MAX_CORRELATION = 0.95


@dataclass(frozen=True, eq=False)
class CovariateRicker:
    """The fit, which is a median. `log_a` is for the covariate at its mean, `centre`."""

    covariate: Covariate
    years: Integers
    values: Floats
    residuals: Floats
    centre: float
    log_a: float
    b: float
    effect: float
    standard_error: float
    freedom: int

    def log_median(self, ssb: Floats, values: Floats) -> Floats:
        """Log recruitment at each SSB and value of the covariate."""
        with np.errstate(divide="ignore"):
            curve = self.log_a + np.log(ssb) - self.b * ssb
        return np.asarray(curve + self.effect * (values - self.centre))

    @property
    def interval(self) -> tuple[float, float]:
        """The effect's 95% confidence interval, if the residuals are independent."""
        reach = float(stdtrit(self.freedom, 0.975)) * self.standard_error
        return self.effect - reach, self.effect + reach

    @property
    def p_value(self) -> float:
        """Two-sided, against no effect."""
        return float(2 * stdtr(self.freedom, -abs(self.effect) / self.standard_error))


def pick_covariate(history: History, name: str | None) -> Covariate:
    """The one named, or else the first that can be used, with the demographic ones last."""
    if not history.covariates:
        raise FitError("needs a covariate, and none is in use")
    if name:
        named = next((each for each in history.covariates if each.name == name), None)
        if named is None:
            names = ", ".join(each.name for each in history.covariates)
            raise FitError(f"no covariate {name!r} is in use; choose from {names}")
        return named
    ordered = sorted(history.covariates, key=lambda each: each.group == DEMOGRAPHIC)
    peers = [c for c in ordered if (c.group == DEMOGRAPHIC) == (ordered[0].group == DEMOGRAPHIC)]
    usable = {each.name for each in availability(history).usable}
    return next((each for each in peers if each.name in usable), peers[0])


def fit_covariate_ricker(history: History, covariate: Covariate) -> CovariateRicker:
    """Least squares on log(R/S), with b >= 0."""
    # A scenario needs no recent value, and no other model loses years to this one's gaps.
    if reason := obstacle(covariate, history, may_have_stopped=True):
        raise FitError(f"{covariate.name} {reason}")
    pairs = history.require_pairs(MIN_COMPLETE)
    values = covariate.acting_on(pairs.years, history.lag)
    known = ~np.isnan(values)
    if known.sum() < MIN_COMPLETE:
        raise FitError(
            f"needs {MIN_COMPLETE} complete years of recruitment, SSB and {covariate.name}, "
            f"and has {known.sum()}"
        )
    ssb, values = pairs.ssb[known], values[known]
    if np.ptp(ssb) == 0 or np.ptp(values) == 0:
        raise FitError(f"SSB or {covariate.name} is constant in the years that have both")
    if abs(r := np.corrcoef(ssb, values)[0, 1]) > MAX_CORRELATION:
        raise FitError(
            f"{covariate.name} is collinear with SSB (r = {fixed(r)}), so their effects cannot be "
            "told apart"
        )
    y = pairs.log_recruitment[known] - np.log(ssb)
    t = (values - values.mean()) / values.std()
    design = np.column_stack([np.ones(len(y)), t, -ssb / ssb.mean()])
    beta = np.linalg.lstsq(design, y)[0]
    if beta[2] < 0:
        beta = np.append(np.linalg.lstsq(design[:, :2], y)[0], 0)
    residuals, freedom = y - design @ beta, len(y) - 3
    variance = max(residuals @ residuals, 1e-24) / freedom * np.linalg.inv(design.T @ design)[1, 1]
    return CovariateRicker(
        covariate,
        pairs.years[known],
        values,
        residuals,
        float(values.mean()),
        float(beta[0]),
        float(beta[2] / ssb.mean()),
        float(beta[1] / values.std()),
        float(np.sqrt(variance) / values.std()),
        freedom,
    )
