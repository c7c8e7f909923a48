"""Compile the numerical kernels ahead of their first use: `python -m workspace.warm_up`."""

from engine.examples import example_stocks
from engine.forecast import ForecastSettings, forecast
from engine.forecasters.registry import DEFAULT_METHODS, methods_for


def warm_up() -> None:
    """Run every method once, the default ones first. Numba keeps what it compiles."""
    stock = example_stocks()[0]
    for method in methods_for(stock, [*DEFAULT_METHODS, "all"]):
        forecast(stock, method, ForecastSettings(years=1, draws=10))


if __name__ == "__main__":
    warm_up()
