"""Simulated returns by age."""

import numpy as np

from engine.returns.record import Returns

SHARES = np.array([0.1, 0.6, 0.3])


def with_returns(stock, noise=0.2, counted_until=None):
    """Each year class returns at ages 3 to 5, in shares that vary by `noise`."""
    rng = np.random.default_rng(0)
    shares = SHARES * np.exp(rng.normal(0, noise, (len(stock.years), 3)))
    numbers = stock.recruitment[:, None] * shares / shares.sum(axis=1, keepdims=True)
    returns = Returns(broods=stock.years, ages=[3, 4, 5], numbers=numbers)
    return stock.replace(returns=returns.known_in(counted_until or stock.years[-1] + 5))


def returns_altered_after(returns, year):
    return returns.replace(numbers=returns.numbers * np.where(returns.return_years > year, 40, 1))
