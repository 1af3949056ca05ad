"""What a column's heading says: the column's role and its units."""

import re
import unicodedata

_UNITS = {
    "m3/s": r"m ?3 ?(/ ?|per |p)?s(ec(ond)?)?( ?-?1)?|cumecs?|cms|cubic met(er|re)s? ?(per |/ ?)s(ec(ond)?)?",
    "ft3/s": r"ft ?3 ?(/ ?|per )?s(ec(ond)?)?( ?-?1)?|cfs|cusecs?|cubic f(ee|oo)t ?(per |/ ?)s(ec(ond)?)?",
    "L/s": r"l ?/ ?s(ec)?|l s ?-?1|l s|lps|lit(er|re)s? per second",
    "ML/day": r"ml ?(/ ?|per | )d(ay)?( ?-?1)?|mld|megalit(er|re)s? ?(per |/ ?)day",
    "mm/day": r"mm ?(/ ?|per | )d(ay)?( ?-?1)?",
}
_SCALED = re.compile(r"\b(x ?)?10+\b|\b10[e\d]|\b1e\d|\b000s?\b|thousand|million|hundred|km ?2|mi ?2|\bsq\b")
_BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")

# Matched against the whole heading, less anything in brackets, in this order.
_WHOLE = {
    "year": r"(water |hydro\w* |calendar |climatic )?(year|yr)s?|wy|yy(yy)?|annee|an|jahr|ano|anno|jaar",
    "month": r"month|mon?|mnth|mm|mois|monat|mes|mese|maand",
    "day": r"day|dd?|dy|day of month|jour|tag|dia|giorno|dag",
    "day of year": r"doy|day of year|julian day|jday|yday",
    "hour": r"hour|hr|hh",
    "clock": r"hh mm( ss)?|heure|uhrzeit|hora",
    "date": r"(\w+ )?(date|datetime|timestamp)( \w+){0,3}|time( stamp)?|datum|fecha|data|dato|zeit(punkt)?"
    r"|peak dt|yyyy ?mm ?dd|dates",
    "name": r"(station|site|gauge|gage) (name|nm)",
    "station": r"(station|site|gauge|gage|stn|monitoring location|location) ?(id|no|number|code|num)?"
    r"|id|staid|river|estacion",
    "series": r"(time )?series( id)?|ts id",
    "parameter": r"param(eter)?( code| cd| parametre)?|variable",
    "statistic": r"statistic id|stat cd",
    "units": r"units?( of measure)?",
    "ignored": r"x|y|lat(itude)?|lon(g|gitude)?|unnamed \d+|index|row|no|agency cd|last modified"
    r"|rank|return period",
}
_FLAG = re.compile(
    r"\b(q?flags?|q?code|cd|qc|qa|qual\w*|sym\w*|status|approval|grade|remarks?|comments?|notes?|type)\b"
)
_OTHER = re.compile(
    r"\b(stage|levels?|height|ht|depth|elevation|temp\w*|precip\w*|rain\w*|velocity|area|niveau|nivel"
    r"|sediment|hauteur|wasserstand|pegel|00065|00010)\b"
)
# Made from the flow, so never to be preferred to a column with a plainer name.
_DERIVED = re.compile(r"\b(base ?flow|quick ?flow|log(10)?|ln)\b")
_FLOW = re.compile(
    r"flow|discharge|runoff|abfluss|durchfluss|\b(q|qobs|qmean|debit|caudal|vazao|portata|afvoer|00060)\b"
)


def plain(text: str) -> str:
    """Lower case, without accents or superscripts."""
    letters = unicodedata.normalize("NFKD", text.casefold()).replace("\u2212", "-")
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def words(heading: str) -> str:
    """
    >>> words("# Débit_moyen (m³/s)")
    'debit moyen'
    """
    return " ".join(re.findall(r"[^\W_]+", plain(_BRACKETS.sub(" ", heading[:200]))))


def role(heading: str) -> str:
    """One of the keys of `_WHOLE`, or flag, flow, other (a quantity that is not flow), value or unknown."""
    name = words(heading)
    for kind, pattern in _WHOLE.items():
        if re.fullmatch(pattern, name):
            return kind
    if _FLAG.search(name):
        return "flag"
    if _DERIVED.search(name):
        return "unknown"
    if known_units(heading) not in ("", "mm/day"):
        return "flow"
    if _OTHER.search(name):
        return "other"
    if _FLOW.search(name):
        return "flow"
    return "value" if re.fullmatch(r"value( valeur)?|valeur|wert|valor", name) else "unknown"


def spell_units(text: str) -> str:
    """The spelling that `FLOW_UNITS` uses, or the text itself for any other unit.

    >>> spell_units("m³ s⁻¹"), spell_units("CFS"), spell_units("1000 cfs")
    ('m3/s', 'ft3/s', '1000 cfs')
    """
    simple = _simplify(text)
    return next((units for units, pattern in _UNITS.items() if re.fullmatch(pattern, simple)), text.strip())


def known_units(text: str) -> str:
    """The one unit of flow mentioned in `text`, unless it is scaled ("thousands of cfs")."""
    simple = _simplify(text)
    found = [units for units, form in _UNITS.items() if re.search(rf"(?<![\w/])({form})(?![\w/])", simple)]
    return found[0] if len(found) == 1 and not _SCALED.search(simple) else ""


def heading_units(heading: str) -> str:
    """A unit of flow anywhere in the heading, or else whatever it has in brackets."""
    if known := known_units(heading):
        return known
    bracketed = _BRACKETS.findall(heading)
    if bracketed and spell_units(bracketed[-1]) in _UNITS:
        return heading  # Scaled outside the brackets: "flow x 1000 (cfs)".
    return bracketed[-1].strip() if bracketed else ""


def _simplify(text: str) -> str:
    return " ".join(re.sub(r"[_.·]", " ", re.sub(r"[\^*]", "", plain(text[:500]))).split())
