"""What the blend learned across stocks. Written by `python -m scripts.fit_blend --write`."""

from engine.forecasters.blend.prior import Prior

LEARNED = Prior(
    regime=-0.029,
    regime_spread=0.594,
    noise=-1.077,
    noise_spread=1.565,
    persistence=3.288,
    first_lag=1.077,
    first_lag_spread=0.714,
    second_lag=-0.337,
    second_lag_spread=0.62,
    half_saturation=-3.984,
    variance=-0.129,
    variance_years=0.307,
    variance_memory=2.063,
    evidence_memory=2.664,
    widening=0.002,
    revision=-1.105,
    revision_fade=1.477,
    filled_in=-0.54,
    reassessment=0.585,
)
