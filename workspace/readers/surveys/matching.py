"""Survey indices that came without their stock, matched to the stocks that were read."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from engine.stock import Stock
from engine.surveys.indices import SurveyIndex


@dataclass(frozen=True)
class _Entry:
    index: SurveyIndex
    # Empty where the file names no stock.
    stock: str
    folder: str | None


@dataclass
class LooseIndices:
    """The indices of one import, each with what its file says of whose it is."""

    entries: list[_Entry] = field(default_factory=list)

    def __bool__(self) -> bool:
        return bool(self.entries)

    @property
    def stocks(self) -> list[str]:
        """The stocks that are named."""
        return list(dict.fromkeys(each.stock for each in self.entries if each.stock))

    def add(
        self, indices: Iterable[SurveyIndex], stock: str = "", folder: str | None = None
    ) -> None:
        """Keep indices, for the `stock` of that name or for one whose files are in `folder`."""
        self.entries += [_Entry(each, stock, folder) for each in indices]

    def claim(self, stock: str, folder: str) -> None:
        """Give a stock the indices that lie in its own folder."""
        self.entries = [
            replace(each, stock=stock) if not each.stock and each.folder == folder else each
            for each in self.entries
        ]

    def of(self, stock: Stock, alone: bool) -> list[SurveyIndex]:
        """Those under the stock's name. A stock that is `alone` takes a lone set under any name."""
        name = stock.name.casefold()
        names = {name, name.removesuffix(" (simulated)"), *([""] if alone else [])}
        own = [each.index for each in self.entries if each.stock.casefold() in names]
        if own or not alone or len(self.stocks) > 1:
            return own
        return [each.index for each in self.entries]

    def unnamed_sources(self) -> list[str]:
        """The files whose indices name no stock."""
        return list(dict.fromkeys(each.index.source for each in self.entries if not each.stock))
