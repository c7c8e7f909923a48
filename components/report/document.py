"""A document as its writers see it. Every string is plain text, and never markup."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import pandas as pd
import plotly.graph_objects as go

from components.listings import Listing

# XML, and so Word, has no way to write these.
_UNWRITABLE = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


@dataclass(frozen=True)
class Text:
    """A paragraph, which may open with a `lead` in bold. A table's footnote is `small`."""

    text: str
    lead: str = ""
    small: bool = False


@dataclass(frozen=True)
class Callout:
    """A paragraph set apart, under its title."""

    title: str
    text: str


@dataclass(frozen=True)
class BulletList:
    """A list, which is left out when it is empty."""

    title: str
    lines: Sequence[str]


@dataclass(frozen=True)
class Facts:
    """Terms with their descriptions."""

    terms: Mapping[str, str]


@dataclass(frozen=True)
class Bibliography:
    """Entries of a bibliography."""

    entries: Sequence[str]


@dataclass(frozen=True)
class Command:
    """A line to type."""

    line: str


@dataclass(frozen=True)
class Attachment:
    """A file that goes with the document. HTML holds it inside."""

    name: str
    content: bytes


@dataclass(frozen=True, eq=False)
class Figure:
    """One of the pages' figures."""

    title: str
    figure: go.Figure
    caption: str


Block = Text | Callout | BulletList | Facts | Bibliography | Command | Attachment | Figure | Listing


@dataclass(frozen=True)
class Section:
    """A numbered heading and what stands under it."""

    title: str
    blocks: Sequence[Block]


@dataclass(frozen=True, eq=False)
class Sheet:
    """A tidy table at full precision."""

    name: str
    description: str
    table: pd.DataFrame


@dataclass(frozen=True)
class Document:
    """`stamp` is the label of simulated data, which goes on every page, figure and table."""

    title: str
    subtitle: str
    stamp: str
    sections: Sequence[Section]
    sheets: Sequence[Sheet]

    def numbered(self) -> Iterator[tuple[Section, list[tuple[Block, int]]]]:
        """Each section's blocks, each with its number among the blocks of its kind."""
        seen: list[type] = []
        for section in self.sections:
            blocks = []
            for block in section.blocks:
                if not isinstance(block, BulletList) or block.lines:
                    seen.append(type(block))
                    blocks.append((block, seen.count(type(block))))
            yield section, blocks

    def legend(self, block: Figure | Listing) -> str:
        """What follows a figure's or table's number."""
        return sentences(f"{block.title}.", block.caption, self.stamp and f"{self.stamp}.")


def sentences(*parts: str) -> str:
    """Those that are not empty, as one paragraph."""
    return " ".join(part.strip() for part in parts if part.strip())


def writable(text: str) -> str:
    """A user's text with a space for each control character."""
    return _UNWRITABLE.sub(" ", text)
