"""Forecasts that scatter about an average of past recruitment."""

from engine.forecasters.contract import Family, Method, Model, Source
from engine.forecasters.parts import centre_plus, independent, level
from engine.forecasters.settings import MethodSettings
from engine.history import History
from engine.records import Floats


def lognormal_like(log_recruitment: Floats, summary: str) -> Model:
    """Independent normal draws of x with the sample's mean and sd. The centre is a median."""
    sd = float(log_recruitment.std(ddof=1))
    centre = level(float(log_recruitment.mean()))
    return centre_plus(centre, independent(sd), f"{summary}; log sd {sd:.2f}.")


def _fit_mean(history: History, _settings: MethodSettings) -> Model:
    return lognormal_like(history.observed, f"Geometric mean of {len(history.observed)} years")


MEAN = Method(
    key="mean",
    label="Long-term mean",
    family=Family.AVERAGE,
    source=Source.SELLINGER,
    fit=_fit_mean,
    idea="Every future year is a fresh draw from the whole history.",
    equation="x[t] = mean(x) + e[t],  e ~ N(0, sd(x)²)",
    assumptions="Recruitment has no trend, no memory and no dependence on SSB.",
)
