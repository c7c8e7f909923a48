"""Bytes to text: the one place that deals with encodings and line ends."""

import codecs
import re
from dataclasses import dataclass

from engine.errors import InputError
from workspace.readers.contract import File, UnrecognisedFile

MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
SAMPLE_BYTES = 2**20
# How ordinary words look in each Windows code page. Statistical detection needs more text than
# the few names in a table of numbers, so it is only the last resort.
SCRIPTS = {
    "cp1251": rb"(?:[\xc0-\xdf\xa8]?[\xe0-\xff\xb8]++|[\xc0-\xdf\xa8]++|[\0-\x7f\x96\x97\xa0\xab"
    rb"\xb0\xb9\xbb])(?![\xc0-\xdf](?<=[\xe0-\xff].))",
    "cp932": rb"[\x81-\x83\x88-\x98][\x40-\xfc]|[\0-\x7f]",
    "cp949": rb"[\xa1\xa3\xb0-\xc8][\xa1-\xfe]|[\0-\x7f]",
    "gbk": rb"[\xa1\xa3\xb0-\xf7][\xa1-\xfe]|[\0-\x7f]",
}
# Recruits, spawners, fishing year, year class and water temperature settle a Japanese encoding.
JAPANESE_HEADING = re.compile("加入|親魚|漁期|年級|水温")


@dataclass(frozen=True)
class Decoded:
    """Text with plain line ends. `guess` names an encoding that was not certain."""

    text: str
    guess: str = ""
    rivals: tuple[str, ...] = ()


def decode(file: File, encoding: str | None = None) -> Decoded:
    """Decode a text file, by `encoding` if given and otherwise by its content."""
    content = file.content
    guesses: list[str] = []
    if known := encoding or _marked(content):
        try:
            text = content.decode(known)
        except LookupError:
            raise InputError(f"There is no encoding '{known}'. Try utf-8 or cp1252.") from None
        except UnicodeError:
            raise InputError(f"{file.name}: it is not valid {known}. Is it cut off?") from None
    elif _is_binary(content):
        raise UnrecognisedFile(
            f"{file.name}: this is not a table, a workbook or an assessment file that can be read. "
            "Give a model's results, or a table of year, recruitment and SSB."
        )
    else:
        text, guesses = _unmarked(content)
    for old, new in (("\r\n", "\n"), ("\r", "\n"), ("\ufeff", ""), ("\0", ""), ("\x1a", "")):
        if old[0] in text:
            text = text.replace(old, new)
    return Decoded(text, guesses[0] if guesses else "", tuple(guesses[1:]))


def opening(file: File, size: int = 8192) -> str:
    """The start of a file as text, good enough to recognise it by."""
    start = file.content[:size]
    text = start.decode(_marked(start) or "utf-8", errors="replace").lstrip("\ufeff")
    return re.sub(r"\r\n?", "\n", text).replace("\x1a", "")


def _marked(content: bytes) -> str | None:
    for mark, encoding in MARKS:
        if content.startswith(mark):
            return encoding
    start = content[:400]
    for offset, encoding in ((1, "utf-16-le"), (0, "utf-16-be")):
        if start[offset::2].count(0) > len(start) / 3 and not start[1 - offset :: 2].count(0):
            return encoding
    return None


def _is_binary(content: bytes) -> bool:
    start = content[:4096]
    controls = re.findall(rb"[\0-\x08\x0e-\x19\x1c-\x1f]", start)
    return start.startswith(b"%PDF") or len(controls) > 2 + len(start) / 20


def _unmarked(content: bytes) -> tuple[str, list[str]]:
    try:
        return content.decode(), []
    except UnicodeDecodeError:
        pass
    sample = b" ".join(re.findall(rb"(?:[\x80-\xff][\x40-\x7e]?)+", content[:SAMPLE_BYTES]))
    escaped = sample.decode(errors="surrogateescape")
    strays = len(re.findall("[\udc80-\udcff]", escaped))
    if len(re.findall("[\x80-\ud7ff]", escaped)) >= max(strays, 2) and not _fitting(sample):
        # UTF-8 that was edited in a program that writes Windows' Western code page.
        western = {0xDC00 + n: bytes([n]).decode("cp1252", "replace") for n in range(128, 256)}
        return content.decode(errors="surrogateescape").translate(western), ["utf-8 with cp1252"]
    guesses = _code_pages(sample)
    return content.decode(guesses[0], errors="replace"), guesses


def _fitting(sample: bytes) -> list[str]:
    """The code pages in which the non-ASCII words of `sample` look like ordinary text."""
    return [page for page, word in SCRIPTS.items() if re.fullmatch(b"(?:%b)*+" % word, sample)]


def _code_pages(sample: bytes) -> list[str]:
    for page in ("cp932", "euc_jp"):
        if JAPANESE_HEADING.search(sample.decode(page, errors="replace")):
            return [page]
    fitting = _fitting(sample)
    # Western text has its accented letters singly or in pairs, among plain ones.
    if not re.search(rb"[\x80-\xff]{3}|(?:[\x81-\x83][\x40-\x7e]){2}", sample):
        paired = re.findall(rb"(?<![^ ])[\x80-\xff]{2}(?![^ ])", sample)
        return ["cp1252", *fitting] if paired else ["cp1252"]
    if fitting:
        return fitting
    from charset_normalizer import from_bytes

    likely = [match.encoding for match in from_bytes(sample)][:3]
    return list(dict.fromkeys([*likely, "cp1252"]))
