"""The default forecaster: state-space models of recruitment, averaged by their evidence."""

from engine.forecasters.blend.explanation import Explanation, explain
from engine.forecasters.blend.learned import LEARNED
from engine.forecasters.blend.method import blend_with

__all__ = ["BLEND", "Explanation", "explain"]

BLEND = blend_with(LEARNED)
