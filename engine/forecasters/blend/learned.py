"""What the blend learned across stocks. Written by `python -m scripts.fit_blend --write`."""

from engine.forecasters.blend.prior import Prior

LEARNED = Prior(
    regime=0.05,
    regime_spread=0.45,
    noise=-1.45,
    noise_spread=1.5,
    persistence=3.3,
    first_lag=0.65,
    first_lag_spread=0.64,
    second_lag=-0.13,
    second_lag_spread=0.37,
    half_saturation=-4.6,
    half_saturation_spread=2.0,
    variance=-0.67,
    variance_years=0.7,
    variance_memory=2.2,
    evidence_memory=3.2,
    widening=0.1,
    lean=-0.06,
    revision=-1.5,
    shared_revision=-1.5,
    revision_fade=0.0,
    provisional_widening=0.0,
    provisional_lean=0.0,
)
