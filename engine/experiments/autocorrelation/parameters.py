"""The place of each parameter in the assessment's vector."""

from engine.experiments.autocorrelation.biology import ASSESSED, YEARS

LOG_R0, LOG_Q = 0, 1
# The two fields of each `Ogive`.
FISHERY, SURVEY = slice(2, 4), slice(4, 6)
LOG_WIDTHS = [3, 5]
STEEPNESS = 6
# The inverse hyperbolic tangent of rho, which keeps rho between -1 and 1.
ATANH_RHO = 7
FIRST_DEVIATION = 8
DEVIATIONS = slice(FIRST_DEVIATION, None)
COUNT = FIRST_DEVIATION + YEARS
# The data do not depend on the parameters after these: the forecast's deviations.
INFORMED = FIRST_DEVIATION + ASSESSED
