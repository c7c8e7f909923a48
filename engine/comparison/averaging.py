"""A regression averaged over every subset of its predictors by AICc (Burnham and Anderson 2002)."""

from itertools import product

import numpy as np
import pandas as pd
from scipy import stats

from engine.criteria import aicc, akaike_weights
from engine.records import Floats


def averaged_regression(x: Floats, y: Floats) -> pd.DataFrame:
    """A row for each column of `x`, whose `effect` is on `y` per sd of that column.

    A model without a predictor counts as an effect of zero. `se` includes the disagreement among
    the models (their eq. 6.12), and `importance` is the weight of those with the predictor.
    """
    from statsmodels.regression.linear_model import OLS

    n, k = x.shape
    z = stats.zscore(x, ddof=1)
    subsets = np.array(list(product([False, True], repeat=k)))
    effects, variances = np.zeros((2, len(subsets), k))
    criteria = np.empty(len(subsets))
    for model, used in enumerate(subsets):
        fit = OLS(y, np.column_stack([np.ones(n), z[:, used]]), hasconst=True).fit()
        effects[model, used], variances[model, used] = fit.params[1:], fit.bse[1:] ** 2
        # An exact fit would otherwise have an infinite likelihood.
        log_likelihood = -n / 2 * np.log(max(fit.ssr, 1e-12) / n)
        criteria[model] = aicc(log_likelihood, used.sum() + 2, n)
    weights = akaike_weights(criteria)
    effect = weights @ effects
    se = np.sqrt(weights @ (variances + (effects - effect) ** 2))
    p_value = 2 * stats.t.sf(np.abs(effect) / se, n - 1 - weights @ subsets.sum(axis=1))
    return pd.DataFrame(
        {"effect": effect, "se": se, "p_value": p_value, "importance": weights @ subsets}
    )
