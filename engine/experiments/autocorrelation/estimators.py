"""Five ways to set rho in an assessment: the four of Johnson et al. (2016, 2.3.1), and a fifth."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from engine.errors import FitError
from engine.experiments.autocorrelation.assessment import AT_BOUND, RHO_BOUND, Assessment, Fit, fit
from engine.experiments.autocorrelation.biology import FISHED, YEARS
from engine.experiments.autocorrelation.ramp import bias_ramp
from engine.models.correlation import autocorrelations
from engine.records import Floats, Mask

Estimator = Literal["true", "zero", "internal", "external", "marginal"]
_STRIDE = 0.2


def sample_rho(deviations: Floats, sampled: Mask) -> float:
    """The lag-one autocorrelation over the years with data, as R's acf gives it."""
    return float(autocorrelations(deviations[sampled], 1)[0])


@dataclass(frozen=True, eq=False)
class Estimators:
    """The fits to one data set. Each starts from the fit with rho at zero, never from the truth."""

    assessment: Assessment

    @cached_property
    def sampled(self) -> Mask:
        """The years with a survey and age samples."""
        sampled = np.zeros(YEARS, dtype=bool)
        sampled[FISHED] = self.assessment.data.index_precision > 0
        return sampled

    @cached_property
    def zero(self) -> Fit:
        """The fit that ignores autocorrelation."""
        return self._ramped(0.0, None)

    def by(self, estimator: Estimator, true_rho: float) -> Fit:
        """The final fit, or a `FitError` if any on the way to it does not converge."""
        match estimator:
            case "zero":
                return self.zero
            case "true":
                return self._ramped(true_rho, self.zero) if true_rho else self.zero
            case "internal":
                return self._ramped(None, self.zero)
            case "external":
                return self._ramped(sample_rho(self.zero.deviations, self.sampled), self.zero)
            case "marginal":
                return self._ramped(self.marginal_rho(), self.zero)

    def _ramped(self, rho: float | None, start: Fit | None) -> Fit:
        """Fit with full correction in the years with data, then with the ramp that this gives."""
        first = fit(self.assessment, self.sampled.astype(float), rho, start)
        return fit(
            self.assessment, bias_ramp(first.deviation_se, self.assessment.sigma), rho, first
        )

    def marginal_rho(self) -> float:
        """The rho of greatest marginal likelihood, to within about 0.005.

        Each trial is a whole fit, so the search is frugal: it walks downhill in atanh(rho) from
        the sample value, and takes the vertex of the parabola through the last three trials.
        """

        def trial(z: float, start: Fit) -> Fit:
            if abs(np.tanh(z)) > RHO_BOUND:
                raise FitError(AT_BOUND)
            return fit(self.assessment, np.ones(YEARS), float(np.tanh(z)), start)

        z, stride = np.arctanh(sample_rho(self.zero.deviations, self.sampled)), _STRIDE
        behind = trial(z, self.zero)
        here = trial(z + stride, behind)
        if laplace(here) > laplace(behind):
            behind, here, stride = here, behind, -stride
        else:
            z += stride
        while laplace(ahead := trial(z + stride, here)) < laplace(here):
            behind, here, z = here, ahead, z + stride
        fall, rise = laplace(behind) - laplace(here), laplace(ahead) - laplace(here)
        return float(np.tanh(z + stride * (fall - rise) / (2 * (fall + rise))))


def laplace(mode: Fit) -> float:
    """The negative log marginal likelihood of rho, from a fit with gamma at 1, up to a constant.

    Laplace's approximation integrates out the deviations and the other parameters with them, so
    that, as in REML, estimating the mean level of recruitment does not pull rho down.
    """
    return mode.objective + float(np.log(mode.factor.diagonal()).sum())
