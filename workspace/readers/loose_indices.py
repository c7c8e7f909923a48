"""Survey indices that came without their stock, matched to the stocks that were read."""

from collections.abc import Mapping, Sequence

from engine.stock import Stock
from engine.surveys.indices import SurveyIndex

# Indices by the name of their stock, which is empty where the file gives none.
LooseIndices = Mapping[str, Sequence[SurveyIndex]]


def indices_for(stock: Stock, loose: LooseIndices, alone: bool) -> list[SurveyIndex]:
    """Those under the stock's name. A stock that is `alone` takes a lone set under any name."""
    name = stock.name.casefold()
    names = {name, name.removesuffix(" (simulated)"), *([""] if alone else [])}
    own = [each for owner in loose if owner.casefold() in names for each in loose[owner]]
    if own or not alone or len(loose) > 1:
        return own
    return [each for indices in loose.values() for each in indices]
