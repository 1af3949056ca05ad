"""What a column's heading says: the column's role and its units."""

import re

from hydropersist.records.units import known_units, plain, spell_units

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
_KINDS = {
    "peaks": r"peaks?|floods?|[aq]?max(im(um|a))?|hq",
    "minima": r"[aq]?min(im(um|a))?|low|lowest|nq",
    "means": r"q?means?|average|avg|mq",
}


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


def heading_units(heading: str) -> str:
    """A unit of flow anywhere in the heading, or else whatever it has in brackets."""
    if known := known_units(heading):
        return known
    bracketed = _BRACKETS.findall(heading)
    if bracketed and known_units(spell_units(bracketed[-1])):
        return heading  # Scaled outside the brackets: "flow x 1000 (cfs)".
    return bracketed[-1].strip() if bracketed else ""


def heading_kind(heading: str) -> str:
    """Peaks, minima or means, if the heading says just one of them."""
    name = words(heading)
    found = [kind for kind, pattern in _KINDS.items() if re.search(rf"\b({pattern})\b", name)]
    return found[0] if len(found) == 1 else ""
