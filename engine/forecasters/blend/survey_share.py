"""The surveys' share of a forecast, which they take before anything else does."""

from dataclasses import replace

from engine.forecasters.blend.explanation import Explanation
from engine.forecasters.blend.learned import LEARNED
from engine.forecasters.blend.posterior import posterior_of
from engine.forecasters.blend.surveyed import surveyed_of
from engine.history import History


def with_survey_share(explanation: Explanation, history: History) -> Explanation:
    """The same shares, shrunk to leave room for the part of the variance that surveys remove."""
    surveyed = surveyed_of(history, posterior_of(history, LEARNED)) if history.surveys else None
    if surveyed is None:
        return explanation
    share = surveyed.shares(len(explanation.years))
    return replace(
        explanation,
        surveys=share,
        long_term=(1 - share) * explanation.long_term,
        regime=(1 - share) * explanation.regime,
        last_year=(1 - share) * explanation.last_year,
        ssb=(1 - share) * explanation.ssb,
    )
