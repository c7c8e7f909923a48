"""What the blend learned across stocks. Written by `python -m scripts.fit_blend --write`."""

from engine.forecasters.blend.prior import Prior

LEARNED = Prior(
    regime=-0.265,
    regime_spread=0.688,
    noise=-0.916,
    noise_spread=1.584,
    persistence=3.263,
    first_lag=1.055,
    first_lag_spread=0.717,
    second_lag=-0.303,
    second_lag_spread=0.587,
    half_saturation=-4.648,
    variance=-0.528,
    variance_years=0.693,
    variance_memory=2.221,
    evidence_memory=2.954,
    widening=0.065,
    revision=-0.478,
    revision_fade=-1.389,
    reassessment=-0.562,
)
