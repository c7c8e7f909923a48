"""Chronos-2's quantiles for some series. It runs in an environment of its own, as JSON in and out.

python -m venv chronos && chronos/bin/pip install torch chronos-forecasting
"""

import json
import sys

MODEL = "amazon/chronos-2"


def main() -> None:
    """Read `series`, `years` and `levels`; write quantiles by series, year and level."""
    import torch
    from chronos import Chronos2Pipeline

    asked = json.load(sys.stdin)
    quantiles, _ = Chronos2Pipeline.from_pretrained(MODEL, device_map="cpu").predict_quantiles(
        [torch.tensor(each) for each in asked["series"]],
        prediction_length=asked["years"],
        quantile_levels=asked["levels"],
    )
    json.dump([each[0].tolist() for each in quantiles], sys.stdout)


if __name__ == "__main__":
    main()
