"""The files of a report, by extension, and what each is called."""

import unicodedata

from components.blocks import file_stem
from engine.stock import Stock

HTML, WORD, EXCEL, STOCK, BOOTSTRAP = "html", "docx", "xlsx", "json", "csv"
_ROLES = {HTML: "report", WORD: "report", EXCEL: "tables", STOCK: "stock", BOOTSTRAP: "bootstrap"}
# Letters of the North Atlantic that are not a plain letter with an accent.
_SPELLED = str.maketrans({"þ": "th", "ð": "d", "æ": "ae", "ø": "o", "œ": "oe", "ł": "l"})


def file_name(stock: Stock, extension: str) -> str:
    """Plain letters, digits, hyphens and underscores, which any shell takes without quotes."""
    letters = unicodedata.normalize("NFKD", stock.name.casefold().translate(_SPELLED))
    bare = "".join(each for each in letters if not unicodedata.combining(each))
    stem = file_stem(bare.encode("ascii", "replace").decode()) or "stock"
    label = "-simulated" if stock.simulated and "simulated" not in stem else ""
    return f"{stem}{label}_{_ROLES[extension]}.{extension}"
