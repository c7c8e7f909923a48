"""The settings in a page's URL."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any
from urllib.parse import parse_qsl, urlencode

import dash

from engine.records import Record


def spelled(value: object) -> str:
    """A setting as the URL spells it. assets/navigation.js spells them the same way."""
    if isinstance(value, list | tuple):
        return ",".join(map(str, value))
    return "" if value is None else str(value).lower() if isinstance(value, bool) else str(value)


def href(path: str, **settings: object) -> str:
    """The address of a page or download, under whatever prefix the app is served."""
    query = {name: spelled(value) for name, value in settings.items() if value is not None}
    return f"{dash.get_relative_path(path)}?{urlencode(query, safe=',')}".rstrip("?")


@dataclass(frozen=True)
class Query:
    """Settings by name, as text. One that is absent has its default."""

    values: Mapping[str, str]

    @classmethod
    def parse(cls, search: str) -> "Query":
        """From the part of a URL after the question mark."""
        return cls(dict(parse_qsl(search.lstrip("?"), keep_blank_values=True)))

    def text(self, name: str, default: object = "") -> str:
        """The setting as it is spelled."""
        return self.values.get(name, spelled(default))

    def flag(self, name: str, default: bool = False) -> bool:
        """A switch."""
        return self.text(name, default) == "true"

    def choice(self, name: str, options: Iterable[str], default: str) -> str:
        """One of `options`. Anything else, as in a link to an older run, gives the default."""
        return self.values[name] if self.values.get(name) in set(options) else default

    def several(self, name: str, default: Sequence[object] = ()) -> list[str]:
        """A list."""
        return [item for item in self.text(name, default).split(",") if item]

    def fields(self, record: type[Record]) -> dict[str, Any]:
        """The settings that are fields of `record` and not blank, for it to validate."""
        return {name: text for name in record.model_fields if (text := self.values.get(name))}
