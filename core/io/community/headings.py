"""What a name says: that it is a species, or that it heads plots, layers, amounts or a variable of the plots."""

import re
from collections.abc import Iterable

from ..columns.species import BINOMIAL
from ..columns.words import Vocabulary, words_of
from ..header import name_and_unit

# Headings that may name the plots or only number the rows.
ROW_NAMES = ("id", "name", "row", "rowname", "column1", "index")
_RELEVES = ("releve", "releves", "aufnahme", "aufnahmen", "opname", "rilievo", "inventario", "snimek", "zdjecie")
_NUMBERED = ("", "nr", "no", "n", "number", "nummer", "id")
SURE_PLOT_NAMES = (
    "plot", "plotid", "plotname", "plotcode", "plotno", "plotnr", "plotnumber", "plotobservationid", "quadrat",
    *(word + end for word in _RELEVES for end in _NUMBERED), "noreleve", "nreleve", "ndureleve", "numerodureleve",
    "quadratid", "sample", "sampleid", "placette", "parcelle", "parcela", "flache", "probeflache", "site", "siteid",
)  # fmt: skip
PLOT_NAMES = (*SURE_PLOT_NAMES, *ROW_NAMES)
LAYER_NAMES = ("layer", "layers", "lay", "vegetationlayer", "stratum", "strata", "strate", "schicht", "estrato",
               "strato", "laag", "patro", "warstwa")  # fmt: skip
SCALE_NAMES = ("coverscale", "coverabundancescale", "abundancescale", "deckungsskala")

COVER = Vocabulary(
    "cov covers? coverage dg deck rec bb brbl domin londo ad",
    "cover deckung recouvr cobert copertur bedekking pokry artmachtigkeit braun dominance",
)
MASS = Vocabulary("ba mass weight", "biomas basalarea")
# Columns that sum up each species of a relevé table.
SUMMARIES = Vocabulary(
    "const freq fr frq count mean sum stet pres occ presences? occurrences? fidelity phi",
    "constan konstan stetigkeit frequen frecuen stalosc stalost",
)
# Columns that describe each species of a relevé table, in numbers.
TRAITS = Vocabulary(
    "eivs? eive traits? sla ldmc height seed mass id code",
    "ellenberg zeiger landolt indicator speciesn[ro] taxonn[ro] artn[ru]",
)
COUNTS = Vocabulary("n counts? number individuals stems effectifs? anzahl individuen individuos")

# Words that no species has in its name, whatever stands beside them.
_TELLING = Vocabulary(
    "profondeur profundidad profondita slope pente pendiente pendenza aspect height hohe hoehe hauteur "
    "altura altezza richness artenzahl richesse riqueza diversity shannon evenness rainfall salinity distance datum "
    "latitude longitude easting northing rechtswert hochwert",
    "elevation elevacion altitud meereshohe seehohe expositi[oe] exposic esposiz inclina(tio|c|z|ison) neigung "
    "inklination moisture feuchte humidit humedad temperatur precipita[tcz]i conductiv leitfahig grundigkeit "
    "depth tiefe baresoil bareground gesamtdeckung flachengro coordinat koordinat высота уклон глубина экспозиц",
)
_VARIABLES = Vocabulary(
    "ph elev alt quota asl area size surface surf superficie flache grosse groesse oppervlakte hoogte helling plocha "
    "sklon expo? incl date fecha data year jahr annee ano anno month monat mois day tag jour time season temp "
    "breite lange width length mean average "
    "lat lon long lng utm x y z gps accuracy precision dist soil boden sol suelo litter streu litiere rocks? stones? "
    "bare sand silt clay humus water light shade canopy openness lai grazing grazed burnt burned "
    "fire mown mowing fenced fertili[sz]e[dr] "
    "reps? replicates? replication subplot stand visit census twi ndvi "
    "management manure use treatment habitat "
    "biotope? type group gruppe groupe cluster block transect zone region country locality location ort localite "
    "author autor observer recorder project reference biblioreference syntaxon association community geology "
    "substrat[e]? bedrock notes? remarks? comments? bemerkung(en)? remarques? observaciones observations? "
    "cover cov coverage deckung recouvrement cobertura copertura bedekking layer schicht strate "
    "(baum|strauch|kraut|moos)schicht total totale gesamt sum summe number nr no nummer count anzahl nombre numero "
    "nspecies nspp age density biomass scale coverscale nitrogen phosphorus potassium calcium magnesium carbon "
    "nitrate ammonium organic om som loi ec cec cn n p k c ca mg na fe al mn zn площадь дата покрытие"
)
# Words that go with those, and alone would make no variable.
_COMPANIONS = Vocabulary(
    r"\d+ [a-z] of in the to de du des la der im mean max min avg average high low top cm mm km deg degrees? ha qm "
    "percent pct perc kcl cacl code id name class index value level content matter ground open plot releve table tab "
    "publ species spp taxa arten especes especies vegetation veg trees? shrubs? herbs? moss(es)? lichens? algae field "
    "baum strauch kraut moos arboree? arborescente arbustiv[ae] herbacee? muscinale abundance sampling survey "
    "recording grid system individuals identified land"
)
_STATISTIC = re.compile(
    r"(mean|average|avg|median|mittel(wert)?|moyenne|s[de]|st\.? ?dev|std|variance|m(in|ax)(imum)?)\.?", re.IGNORECASE
)
_GENUS_IN_SHORT = re.compile(r"[A-Z][a-z]{0,3}\. ?(?=[a-z]{3})")
_MORPHOSPECIES = re.compile(r"(sp|spp|spec|species|taxon|otu|art)[ ._-]*(\d+|[A-Z])", re.IGNORECASE)


def key_of(name: str) -> str:
    return name_and_unit(name)[0]


def statistics_among(names: Iterable[str]) -> list[str]:
    """The names that sum up the plots. "SD" and "Max" may be sites, so they need the company of a longer one."""
    found = [name for name in names if _STATISTIC.fullmatch(name)]
    return found if any(len(name) > 3 for name in found) else []


def is_latin(name: str) -> bool:
    """
    >>> [is_latin(name) for name in ("Carex elata", "Ph. abies", "Poa.annua", "Cover trees", "Upper meadow")]
    [True, True, True, False, False]
    """
    spaced = re.sub(r"[._]+(?=\w)|-(?=[a-z]\w$)", " ", _GENUS_IN_SHORT.sub("Genus ", name[:200], count=1))
    return bool(BINOMIAL.fullmatch(spaced)) and not _says_variable(name)


def is_variable_name(name: str) -> bool:
    """
    >>> [is_variable_name(name) for name in ("pH (KCl)", "Cover herb layer (%)", "Ph. abies", "Water mint", "Poa")]
    [True, True, False, False, False]
    """
    return _says_variable(name) or key_of(name) in (*PLOT_NAMES, *SCALE_NAMES)


def likeness_to_species(names: Iterable[str]) -> float:
    """From 0 for numbers and labels such as "P12", through 0.5 for words, to 1 for Latin names."""
    scores = [_likeness(name) for name in names if name]
    return sum(scores) / len(scores) if scores else 0.0


def _likeness(name: str) -> float:
    if is_latin(name) or _MORPHOSPECIES.fullmatch(name):
        return 1.0
    return 0.5 if re.search(r"[^\W\d_]{3}|[\u3040-\ud7af]", name) and not re.search(r"\d", name) else 0.0


def _says_variable(name: str) -> bool:
    bare = re.sub(r"[(\[].*?[)\]]", " ", name[:200])
    if re.search(r"(?<![A-Z])pH|^E[0-3]\W*$", bare):
        return True
    words = words_of(bare)
    # The author of a Latin name may be called anything.
    if any(map(_TELLING.has, words[:2] if BINOMIAL.fullmatch(bare) else words)):
        return True
    return any(map(_VARIABLES.has, words)) and all(_VARIABLES.has(word) or _COMPANIONS.has(word) for word in words)
