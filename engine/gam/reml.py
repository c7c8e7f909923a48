"""Fit many Gaussian additive models to the same years, each with its smoothness found by REML.

All are subsets of one set of columns, so they share one matrix of cross-products. Once a model's
unpenalised columns are eliminated, its REML score costs a few dozen operations, and every
smoothness can be tried.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from engine.compiled import compiled
from engine.gam.terms import Term
from engine.models.linear import standardised
from engine.records import Floats, Integers, Mask

MAX_SMOOTHS = 2
# Log smoothing parameters, relative to a term's own sum of squares: from no penalty to a line.
_LOWEST, _HIGHEST, _GRID_STEP = -18.0, 14.0, 1.0
# A column of which the others leave less than this share unexplained cannot be estimated.
_COLLINEAR = 1e-7


@dataclass(frozen=True, eq=False)
class Fits:
    """A row a model. Column 0 is the intercept, and the terms' columns follow in order.

    `places` lists the columns of each model, padded with zeros. `coefficients`, `edf` and the
    rows of `root` follow that list, and are zero in the padding. `root @ root.T` is the Bayesian
    covariance of the coefficients. A model that cannot be estimated has an infinite `aicc`.
    """

    terms: tuple[Term, ...]
    included: Mask
    places: Integers
    coefficients: Floats
    root: Floats
    edf: Floats
    # The residual variance, and its degrees of freedom.
    scale: Floats
    freedom: Floats
    log_likelihood: Floats
    # What AIC counts: the variance, and tr(2F - F²), which allows for the choice of smoothness.
    parameters: Floats
    aicc: Floats

    def span(self, term: int) -> slice:
        """The columns of a term."""
        first = 1 + sum(each.width for each in self.terms[:term])
        return slice(first, first + self.terms[term].width)

    def predict(self, rows: Floats) -> tuple[Floats, Floats]:
        """Each model's mean and its standard error, with a column for each row of the design."""
        own = rows.T[self.places]
        spread = np.einsum("mpr,mpq->mrq", own, self.root)
        return np.einsum("mpr,mp->mr", own, self.coefficients), np.linalg.norm(spread, axis=2)


def design(terms: Sequence[Term], values: Sequence[Floats], rows: int) -> Floats:
    """The intercept and every term's columns at these values."""
    columns = (term.columns(each) for term, each in zip(terms, values, strict=True))
    return np.column_stack([np.ones(rows), *columns])


def fit_models(terms: Sequence[Term], included: Mask, x: Floats) -> Fits:
    """Fit `x` with the terms that each row of `included` marks."""
    n, centre, spread = len(x), float(x.mean()), float(x.std())
    smooths = np.cumsum([term.width > 1 for term in terms], dtype=np.int64)
    if smooths.max(initial=0) > MAX_SMOOTHS:
        raise ValueError(f"at most {MAX_SMOOTHS} terms may be smooth")
    # For each column, the number of the smooth whose penalty it bears, or 0.
    penalty = np.array(
        [0, *(s * (c > 0) for t, s in zip(terms, smooths, strict=True) for c in range(t.width))]
    )
    widths = np.array([term.width for term in terms], dtype=np.int64)
    has = np.column_stack([np.ones(len(included), np.bool_), included.repeat(widths, axis=1)])
    sizes = has.sum(axis=1)
    # Unpenalised columns first, then the wiggles, then the padding.
    order = np.argsort(np.where(has, penalty, MAX_SMOOTHS + 1), axis=1, kind="stable")
    real = np.arange(sizes.max()) < sizes[:, None]
    places = np.ascontiguousarray(np.where(real, order[:, : sizes.max()], 0))

    table = design(terms, [term.values for term in terms], n)
    table = np.column_stack([table, standardised(x, centre, spread)])
    products = table.T @ table
    ridge = _smoothing(products, penalty, places, sizes, n)
    estimable = ~np.isnan(ridge[:, 0])
    real &= estimable[:, None]

    identity = np.eye(places.shape[1])
    gram = products[places[:, :, None], places[:, None]] * (real[:, :, None] & real[:, None])
    moments = products[places, -1] * real
    factor = np.linalg.cholesky(gram + identity * np.where(real, ridge, 1)[:, None])
    root = np.linalg.inv(factor).transpose(0, 2, 1) * real[:, :, None]
    inverse = root @ root.transpose(0, 2, 1)
    beta = np.einsum("mpq,mq->mp", inverse, moments)
    influence = inverse @ gram
    edf = np.einsum("mpp->mp", influence)
    explained = np.einsum("mp,mp->m", beta, 2 * moments - np.einsum("mpq,mq->mp", gram, beta))
    rss = (products[-1, -1] - explained).clip(min=1e-10 * n) * spread**2

    freedom = (n - edf.sum(axis=1)).clip(min=1)
    log_likelihood = -n / 2 * (np.log(2 * np.pi * rss / n) + 1)
    parameters = 1 + 2 * edf.sum(axis=1) - np.einsum("mpq,mqp->m", influence, influence)
    spare = np.where(estimable, n - parameters - 1, 0)
    aicc = -2 * log_likelihood + 2 * parameters * n / spare.clip(min=1e-9)
    coefficients = beta * spread
    coefficients[:, 0] += centre
    return Fits(
        tuple(terms),
        included,
        places,
        coefficients,
        root * np.sqrt(rss / freedom)[:, None, None],
        edf,
        rss / freedom,
        freedom,
        log_likelihood,
        parameters,
        np.where(spare > 1e-6, aicc, np.inf),
    )


@compiled
def _smoothing(
    products: Floats, penalty: Integers, places: Integers, sizes: Integers, n: int
) -> Floats:
    """The penalty on each column of each model at its REML optimum, or NaN if it has none."""
    ridge = np.zeros(places.shape)
    typical = np.zeros(MAX_SMOOTHS + 1)
    for column in range(len(penalty)):
        typical[penalty[column]] = max(typical[penalty[column]], products[column, column])
    for model in range(len(sizes)):
        size, fixed = sizes[model], 0
        own = np.empty((size + 1, size + 1))
        smooth = np.zeros(size, np.int64)
        for i in range(size + 1):
            row = places[model, i] if i < size else len(penalty)
            for j in range(size + 1):
                own[i, j] = products[row, places[model, j] if j < size else len(penalty)]
            if i < size:
                smooth[i] = penalty[row]
                fixed += smooth[i] == 0
        estimable = size < n
        for pivot in range(fixed):
            # Every unpenalised column is standardised, so its sum of squares began as n.
            estimable = estimable and own[pivot, pivot] > _COLLINEAR * n
            if estimable:
                _eliminate(own, pivot)
        if not estimable:
            ridge[model, 0] = np.nan
        elif fixed < size:
            first, second = _optimum(own, smooth, fixed, typical, n)
            for i in range(fixed, size):
                ridge[model, i] = typical[smooth[i]] * np.exp(first if smooth[i] == 1 else second)
    return ridge


@compiled
def _eliminate(matrix: Floats, pivot: int) -> None:
    """One step of Gaussian elimination, on the lower triangle."""
    for i in range(pivot + 1, len(matrix)):
        ratio = matrix[i, pivot] / matrix[pivot, pivot]
        for j in range(pivot + 1, i + 1):
            matrix[i, j] -= ratio * matrix[j, pivot]


@compiled
def _optimum(
    own: Floats, smooth: Integers, fixed: int, typical: Floats, n: int
) -> tuple[float, float]:
    """The two log smoothing parameters: the best on a grid, and then on ever finer ones.

    With the variance profiled out, -2 log restricted likelihood is, but for a constant,
    (n - fixed) log(penalised RSS) + log|X'X + S| - log|S| (Wood 2011, eq. 4).
    """
    size, work = len(smooth), np.empty_like(own)
    reach = int((_HIGHEST - _LOWEST) / _GRID_STEP / 2)
    best, first, second = np.inf, (_LOWEST + _HIGHEST) / 2, (_LOWEST + _HIGHEST) / 2
    step = _GRID_STEP
    while step > 1e-4:
        across, down = reach * int(smooth[fixed] == 1), reach * int(smooth[-1] == 2)
        from_first, from_second = first, second
        for a in range(-across, across + 1):
            one = min(max(from_first + a * step, _LOWEST), _HIGHEST)
            for b in range(-down, down + 1):
                two = min(max(from_second + b * step, _LOWEST), _HIGHEST)
                ridges = (typical[1] * np.exp(one), typical[2] * np.exp(two))
                for i in range(fixed, size + 1):
                    for j in range(fixed, i + 1):
                        work[i, j] = own[i, j]
                determinant = 1.0
                for i in range(fixed, size):
                    work[i, i] += ridges[smooth[i] - 1]
                    determinant *= work[i, i] / ridges[smooth[i] - 1]
                    _eliminate(work, i)
                score = (n - fixed) * np.log(max(work[size, size], 1e-10)) + np.log(determinant)
                if score < best:
                    best, first, second = score, one, two
        step, reach = step / 2, 2
    return first, second
