"""The text that R's dput and ADMB2R write. It is parsed as data: any other call is refused."""

import re

import numpy as np

from engine.errors import InputError
from workspace.readers import limits
from workspace.readers.r.objects import RObject

TOKEN = re.compile(
    r"""(?:\s|\#[^\n]*)*+(?:
      (?P<missing>[-+]?(?:1\.\#[A-Z]+\d*(?:e[-+]\d+)?|(?i:nan(?:\(ind\))?|inf|na(?:_[a-z]+_)?)(?![\w.])))
    | (?P<number>[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)L?
    | (?P<string>"(?:[^"\\]|\\.)*+"|'(?:[^'\\]|\\.)*+'|`[^`]*`)
    | (?P<name>[A-Za-z.][\w.]*)
    | (?P<mark>\S|\Z))""",
    re.VERBOSE | re.ASCII,
)
# R's dump writes an assignment in front of the list.
OPENING = re.compile(r'(?m)^[ \t]*+(?:[\w.`"]++ *+<-\s*+)?((?:structure\s*\(\s*)?list\s*\()')
ATTRIBUTES = {".Names": "names", ".Dim": "dim", ".Dimnames": "dimnames", ".Label": "levels"}
EMPTY = ("numeric", "integer", "character", "logical")
LOGICAL = {"TRUE": 1.0, "T": 1.0, "FALSE": 0.0, "F": 0.0}
Arguments = list[tuple[str, RObject | float]]


def is_dput(text: str) -> bool:
    return OPENING.search(text, 0, 10_000) is not None


def parse_dput(text: str, place: str) -> RObject:
    limits.require_within(text.count(","), limits.MAX_CELLS, "values", place)
    opening = OPENING.search(text, 0, 10_000)
    start = opening.start(1) if opening else 0
    # What stands above the list is blanked, so that lines keep their numbers.
    data = "\n" * text.count("\n", 0, start) + re.sub(r"(?m)^```.*", "", text[start:])
    return _boxed(_DputParser(data, place).value(0))


def _boxed(value: RObject | float) -> RObject:
    return RObject(np.array([value])) if isinstance(value, float) else value


class _DputParser:
    def __init__(self, text: str, place: str) -> None:
        self._text, self._place = text, place
        self._tokens = TOKEN.finditer(text)
        self._generated = 0
        self._kind, self._word, self._position = "", "", 0
        self._advance()

    def value(self, depth: int, token: tuple[str, str] | None = None) -> RObject | float:
        limits.require_within(depth, limits.MAX_R_NESTING, "levels of nesting", self._place)
        kind, word = token or self._advance()
        if kind == "missing":
            return np.nan
        if kind == "number":
            return self._sequence(float(word)) if self._word == ":" else float(word)
        if kind == "string":
            return RObject([word[1:-1]])
        if word in LOGICAL:
            return LOGICAL[word]
        if word == "NULL":
            return RObject()
        if word not in ("c", "list", "structure", *EMPTY) or self._advance()[1] != "(":
            raise self._error(word)
        return self._call(word, self._arguments(depth + 1))

    def _arguments(self, depth: int) -> Arguments:
        arguments: Arguments = []
        while self._word != ")":
            token = self._advance()
            if self._word == "=":
                self._advance()
                arguments.append((token[1].strip("\"'`"), self.value(depth)))
            else:
                arguments.append(("", self.value(depth, token)))
            if self._word == ",":
                self._advance()
            elif self._word != ")":
                raise self._error(self._word)
        self._advance()
        return arguments

    def _call(self, function: str, arguments: Arguments) -> RObject:
        if function in EMPTY or not arguments:
            return RObject()
        if function == "structure":
            inner = _boxed(arguments[0][1])
            added = {ATTRIBUTES.get(key, key): _boxed(value) for key, value in arguments[1:]}
            return RObject(inner.value, inner.attributes | added)
        names, values = zip(*arguments, strict=True)
        attributes = {"names": RObject(list(names))} if any(names) else {}
        if function == "list":
            return RObject([_boxed(value) for value in values], attributes)
        if all(isinstance(value, float) for value in values):
            return RObject(np.array(values), attributes)
        parts = [_boxed(value) for value in values]
        if any(isinstance(part.value, list) for part in parts):
            return RObject([text for part in parts for text in part.strings()], attributes)
        return RObject(np.concatenate([part.vector() for part in parts]), attributes)

    def _sequence(self, first: float) -> RObject:
        self._advance()
        kind, word = self._advance()
        if kind != "number" or not np.isfinite(span := float(word) - first):
            raise self._error(word)
        self._generated += int(abs(span)) + 1
        limits.require_within(self._generated, limits.MAX_CELLS, "values", self._place)
        return RObject(first + np.sign(span) * np.arange(int(abs(span)) + 1))

    def _advance(self) -> tuple[str, str]:
        """Move on, and return the token that was passed."""
        passed = self._kind, self._word
        match = next(self._tokens, None)
        self._kind = (match.lastgroup or "") if match else ""
        self._word = match[self._kind] if match else ""
        self._position = match.end() if match else len(self._text)
        return passed

    def _error(self, word: str) -> InputError:
        if not word or not self._word:
            return InputError(f"{self._place}: the file stops within a list. Is it cut off?")
        line = self._text.count("\n", 0, self._position) + 1
        return InputError(
            f"{self._place}, line {line}: '{word[:40]}' is not R data, and is not run."
        )
