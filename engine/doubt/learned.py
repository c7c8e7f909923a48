"""What past revisions show. Written by `python -m scripts.fit_doubt --write`."""

from engine.doubt.pattern import RevisionPattern

LEARNED = RevisionPattern(
    low=-0.666,
    high=0.349,
    growth=1.125,
    usual_sd=0.137,
    sd_power=0.219,
    usual_size=0.193,
    size_power=0.317,
    usual_bias=-0.059,
    persistence=0.111,
    newest_sd=0.661,
    oldest_sd=0.25,
    settling=0.76,
)
