"""The words of headings, in each language, without case, accents, spaces or punctuation."""

import re


def _by_word(groups: dict[str, str]) -> dict[str, str]:
    return {word: key for key, words in groups.items() for word in words.split()}


ROLES = _by_word(
    {
        "year": "year years yr yrs ar aar jahr jaar annee annees ano anos anno rok vuosi год 年 "
        "年度 西暦 漁期 漁期年 年漁期 暦年 tsyear calendaryear fishingyear fiscalyear modelyear "
        "recruitmentyear recyear returnyear returnyr retyear retyr runyear runyr fangjahr arstall",
        "year_class": "yearclass yrclass yearcls yc broodyear broodyr brood cohort cohortyear "
        "birthyear spawningyear spawnyear arsklasse aarsklasse cohorte classeannuelle classedage "
        "claseanual jahrgang jahresklasse 年級 年級群",
        "stock": "stock stk stockname stockid stockcode stockkeylabel fishstock stocklabel bestand "
        "系群",
        "label": "series population name run model scenario river system stocklong poblacion "
        "riviere rio fluss elv",
        "assessment_year": "assessmentyear assessyear asmtyear vintage",
        "recruitment_age": "recruitmentage recage rage recruitage ageatrecruitment "
        "ageofrecruitment",
        "by_year_class": "byyearclass",
        "assumed": "assumed isassumed recruitmentisassumed recruitmentassumed incomplete "
        "incompletebrood",
        "complete": "complete completebrood broodcomplete iscomplete",
        "excluded": "excluded isexcluded",
        "simulated": "simulated",
        "era": "era",
        "recruitment_unit": "recruitmentunit recruitmentunits unitofrecruitment recunit recunits "
        "runit runits",
        "ssb_unit": "ssbunit ssbunits",
        "species": "species speciesname scientificname espece especie art 魚種",
        "region": "region",
        "fao_area": "faoarea primaryfaoarea",
        "source": "source",
        "licence": "licence license",
        "description": "description stockdescription",
        "row": "id row index rownames unnamed0 no",
    }
)
# Without the words of `FILLERS`: "Biomasse du stock reproducteur" is biomassestockreproducteur.
QUANTITIES = _by_word(
    {
        "recruitment": "r rec recs recr rect recruit recruits recruitment recruitments predrecr "
        "rekruttering rekrytering rekrutter rekrutierung rekruten nachwuchs recrutement recrues "
        "reclutamiento reclutas recrutamento пополнение 加入 加入量 加入尾数 加入数 加入資源尾数 "
        "新規加入量 新規加入尾数",
        "ssb": "s ssb sb spb spbio sbio spbiom spbiomass sbiomass spawnbio spawnbiom spawnbiomass "
        "spawningbio spawningbiomass spawningstockbiomass spawningstock spawningstocksize "
        "spawnerbiomass spawner spawners spawn spwn spn spawningoutput spawnoutput stocksize "
        "maturebiomass escapement totalspwn totalspawn totalspawners totalescapement "
        "bsr biomassefeconde biomassereproductrice biomassereproducteurs biomassegeniteurs "
        "stockreproducteur biomassestockreproducteur geniteurs reproducteurs "
        "biomasadesovante biomasareproductora biomasareproductiva biomasareproductores "
        "biomasafrezante stockdesovante stockreproductor biomasastockreproductor desovantes "
        "reproductores biomassadesovante "
        "laicherbiomasse laicherbestand laicherbestandsbiomasse laichbestand laichbiomasse "
        "elternbiomasse elternbestand elterntierbiomasse laicher "
        "gytebestand gytebiomasse gytebestandsbiomasse gydebiomasse gydebestand lekbiomassa "
        "親魚量 産卵親魚量 親魚重量 親魚資源量 産卵親魚重量",
    }
)
# Beside other words these are not SSB, as in spawn_area.
ONLY_ALONE = ("spawn", "spwn", "spn", "bsr")
SPREADS = _by_word(
    {
        "low": "low lo lower lwr lcl lci lb min l95 l90 inf inferieur inferieure inferior bas "
        "basse bajo untere unten untergrenze nedre lav 下限",
        "high": "high hi upper upr ucl uci ub max u95 u90 sup superieur superieure superior haut "
        "haute alto obere oben obergrenze øvre ovre høy 上限",
        "sd": "sd std stdev stddev se stderr sigma error deviation ecart erreur desviacion "
        "standardabweichung standardfehler standardavvik 標準偏差 標準誤差",
        "cv": "cv 変動係数",
    }
)
UNIT = re.compile(
    r"t|mt|kt|kg|tonnes?|tons?|metric|(thousand|million|billion)s?|1?(000)+s?|e0\d|tonnen|tonn"
    r"|toneladas|milliers|milliards?|miles|millones|tausend|million(en|er)|milliard(en|er)|mio"
    r"|mill|tusen|[十百千万億]*(尾|トン)"
)
FILLERS = re.compile(
    r"in|of|at|x|n|no|num|numbers?|fish|est|estimated?|mean|median|value|total|female|abundance"
    r"|standard|bound|limit|ci|9[05]|age\d*|percentile|quantile"
    r"|a|l|d|de|du|des|del|la|en|der|im|mit|i|ved|av|nombre|numero|anzahl|antall|type|borne"
    r"|limite|grenze|grense|ic|mediane|mediana"
)
DERIVED = re.compile(
    r"log\d*|ln|devs?|deviations|resid\w*|anom\w*|per|ratio|rate|msy|lim|pa|lag\d*|lagged|virgin"
    r"|unfished|exp|expected|var|variance|success|catch|landings|f|par|por|pro|taux|tasa"
    r"|month|date|day|time|timing|temp|temperature|sst"
)
# "1 an", "edad 1", "Alter 1" and "1歳" all say age 1.
FOREIGN_AGE = re.compile(
    r"(?i)(?<![a-z])(?:âge|edad|alter|alder)[\s_.-]*(\d\d?)(?!\d)"
    r"|(?<![\d.,-])(\d\d?)[ -]?(?:(?:ans?|años?|jahre?|år|åringer)(?!\w)|歳魚?(?:資源尾数)?)"
)
# A short caption of something that is not recruitment.
OTHER_QUANTITY = re.compile(
    r"(?i)(\w+ )?(catch(es)?|landings|discards|yield|effort|biomass|ssb|mortality|weights?|fbar)"
    r"( \S+){0,3}"
)
SUMMARY = re.compile(
    r"(?i)\W*(\d{4} ?\W ?\d{2,4}\W*)?((grand|sub|arith\w*|geo\w*|long.term)\W*)?(totals?|totalt"
    r"|sum|summe?|mean|average|avg|median[ae]?|médiane|gm|min|max|minimum|maximum|sd|virg|virgin"
    r"|init|initial|unfished|s/rcurve|units?|moyenne|somme|media|promedio|suma|mittel(wert)?"
    r"|durchschnitt|gesamt|gjennomsnitt|snitt|平均値?|合計)\b"
)
