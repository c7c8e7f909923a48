"""What a column holds, told from its heading."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

from workspace.readers.units import described_age, plain_unit


def _by_word(groups: dict[str, str]) -> dict[str, str]:
    return {word: key for key, words in groups.items() for word in words.split()}


# Headings with their case, accents, spaces and punctuation removed.
ROLES = _by_word(
    {
        "year": "year years yr yrs ar aar jahr jaar annee ano anno rok vuosi год 年 年度 tsyear "
        "calendaryear fishingyear modelyear recruitmentyear recyear",
        "year_class": "yearclass yc broodyear broodyr brood cohort cohortyear birthyear "
        "spawningyear spawnyear arsklasse",
        "stock": "stock stockname stockid stockcode stockkeylabel fishstock stocklabel bestand",
        "label": "series population name run model scenario river stocklong",
        "assessment_year": "assessmentyear assessyear asmtyear vintage",
        "recruitment_age": "recruitmentage recage recruitage ageatrecruitment ageofrecruitment",
        "by_year_class": "byyearclass",
        "assumed": "assumed isassumed recruitmentisassumed recruitmentassumed",
        "excluded": "excluded isexcluded",
        "simulated": "simulated",
        "era": "era",
        "recruitment_unit": "recruitmentunit recruitmentunits unitofrecruitment recunit recunits",
        "ssb_unit": "ssbunit ssbunits",
        "species": "species speciesname scientificname",
        "region": "region",
        "fao_area": "faoarea primaryfaoarea",
        "source": "source",
        "licence": "licence license",
        "description": "description stockdescription",
        "row": "id row index rownames unnamed0 no",
    }
)
QUANTITIES = _by_word(
    {
        "recruitment": "r rec recs recr rect recruit recruits recruitment recruitments predrecr "
        "rekruttering rekrytering rekrutter rekrutierung recrutement recrues reclutamiento "
        "reclutas recrutamento пополнение 加入量",
        "ssb": "s ssb sb spb spbio sbio sbiomass spawnbio spawnbiomass spawningbio spawningbiomass "
        "spawningstockbiomass spawningstock spawningstocksize spawnerbiomass spawner spawners "
        "spawningoutput spawnoutput stocksize maturebiomass escapement gytebestand gydebiomasse "
        "lekbiomassa 親魚量",
    }
)
SPREADS = _by_word(
    {
        "low": "low lo lower lwr lcl lci lb min l95 q025 q05",
        "high": "high hi upper upr ucl uci ub max u95 q975 q95",
        "sd": "sd std stdev stddev se stderr sigma error deviation",
        "cv": "cv",
    }
)
UNIT = re.compile(r"t|mt|kt|kg|tonnes?|tons?|metric|(thousand|million|billion)s?|1?(000)+s?|e0\d")
FILLERS = re.compile(
    r"in|of|at|x|n|no|num|numbers?|fish|est|estimated?|mean|median|value|total|female|abundance"
    r"|standard|bound|limit|ci|9[05]|age\d*"
)
DERIVED = re.compile(
    r"log\d*|ln|devs?|deviations|resid\w*|anom\w*|per|ratio|rate|msy|lim|pa|lag\d*|lagged|virgin"
    r"|unfished|exp|expected|var|variance|success|catch|landings|f"
)
BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")


@dataclass(frozen=True)
class Meaning:
    """A heading, understood. `role` is a key of the tables above, or empty."""

    role: str = ""
    # For recruitment and SSB: low, high, sd or cv, if the column holds their uncertainty.
    spread: str = ""
    # Words that qualify the quantity, as in "cod recruitment" or "SSB 2019".
    rest: str = ""
    # A logarithm, ratio or the like of the quantity, and so never the quantity itself.
    derived: bool = False
    unit: str = ""
    age: int | None = None


def squashed(heading: str) -> str:
    """A heading in lower case, with only its letters and digits."""
    letters = unicodedata.normalize("NFKD", heading).casefold()
    return unicodedata.normalize("NFC", "".join(filter(str.isalnum, letters)))


def without_brackets(heading: str) -> str:
    return " ".join(BRACKETS.sub(" ", heading).split()) or heading


@lru_cache(maxsize=4096)
def meaning_of(heading: str) -> Meaning:
    """Read a heading such as Yr, rec_cv, "SSB (t)" or "Recruits (age 1, thousands)"."""
    heading = heading[:200]
    outside, inside = BRACKETS.sub(" ", heading), BRACKETS.findall(heading)
    age = 0 if squashed(outside) == "recruit0" else described_age(heading)
    unit = _unit(inside)
    role = ROLES.get(squashed(outside), "")
    if role and not (role == "recruitment_age" and age is not None):
        return Meaning(role)
    plain = re.sub(r"(?i)(?<![a-z])age[\s_.-]*\d+\+?|(?<=recruit)_0$", " ", outside)
    words, aside = _words(plain), _words(" ".join(inside))
    spread = next((SPREADS[word] for word in map(squashed, words + aside) if word in SPREADS), "")
    if percentile := re.search(r"(?<![\d.])(?:(2[.,]5|5)|97[.,]5) ?%", heading):
        spread = "low" if percentile[1] else "high"
    units = [word for word in words if UNIT.fullmatch(squashed(word))]
    core = [
        word
        for word in words
        if word not in units and squashed(word) not in SPREADS
        if not FILLERS.fullmatch(squashed(word))
    ]
    unit = unit or plain_unit(" ".join(units).lower())
    if re.search(r"_t(?:$|[+-]\d)", outside) and (len(core[0] if core else "") == 1):
        # In R_t and S_t-1, t is time and not tonnes.
        unit = _unit(inside)
    derived = "/" in outside or any(DERIVED.fullmatch(squashed(word)) for word in core)
    derived = derived or any(squashed(word) in ("log", "ln", "log10") for word in aside)
    for length in range(min(len(core), 4), 0, -1):
        for start in range(len(core) - length + 1):
            if role := QUANTITIES.get(squashed("".join(core[start : start + length])), ""):
                rest = _rest(plain, core[:start] + core[start + length :])
                # A lone R or S means something only alone or joined to a name, as in cod_R.
                if rest and len("".join(core[start : start + length])) == 1 and "_" not in plain:
                    continue
                return Meaning(role, spread, rest, derived, unit, age)
    if not core and age is not None:
        return Meaning("recruitment", spread, f"age {age}", False, unit, age)
    if (
        squashed(outside) in ("log", "ln")
        and meaning_of(" ".join(inside)).role in QUANTITIES.values()
    ):
        return Meaning("recruitment", derived=True)
    if match := re.fullmatch(r"(?:log|ln)(.+)|(.+)devs?", squashed(outside)):
        return Meaning(QUANTITIES.get(match[1] or match[2], ""), derived=True, unit=unit)
    return Meaning(spread="" if core else spread, unit=unit)


def _words(text: str) -> list[str]:
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z\d])|(?<=SSB)(?=[A-Za-z\d])|[\d.,]+ ?%", " ", text)
    return re.findall(r"[^\W_]+", spaced)


def _rest(heading: str, words: list[str]) -> str:
    """The stretch of the heading from the first of `words` to the last, as it was spelled."""
    if not words:
        return ""
    return heading[heading.find(words[0]) : heading.rfind(words[-1]) + len(words[-1])]


def _unit(bracketed: list[str]) -> str:
    for text in bracketed:
        text = re.sub(r"(?i)\b(at )?age[\s_-]*\d+\+?|^in\b", "", text).strip(" ,;")
        if any(UNIT.fullmatch(squashed(word)) for word in _words(text)) or re.search(
            r"(?i)10\W?[\d³⁶⁹]|1e\d|egg|number|individual|pound|lb|°|%$|^[gm]$", text
        ):
            return plain_unit(text)
    return ""
