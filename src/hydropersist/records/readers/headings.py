"""What a column's heading says: the column's role and its units."""

import re
from functools import lru_cache

from hydropersist.records.units import known_units, plain

QUANTITIES = ("flow", "value", "unknown", "derived", "other")
_BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_NO_UNIT = re.compile(r"(?i)\((daily|dygn|døgn|mean|daily mean|observed)\)")

# Matched against the whole heading, less anything in brackets, in this order.
_WHOLE = {
    "year": r"(water |hydro\w* |calendar |climatic )?(year|yr)s?|wy|yy(yy)?|annee|an|jahr|ano|anno|jaar",
    "month": r"month|mon?|mnth|mm|mois|monat|mes|mese|maand",
    "day": r"day|dd?|dy|day of month|jour|tag|dia|giorno|dag",
    "day of year": r"doy|day of year|julian day|jday|yday",
    "hour": r"hour|hr|hh",
    "clock": r"hh mm( ss)?|heure|uhrzeit|hora",
    "zone": r"tz( cd)?|(time ?)?zone|zeitzone|(utc|tz) offset",
    "date": r"(\w+ )?(date|datetime|timestamp)( \w+){0,3}|time( stamp)?|datum|fecha|data|dato"
    r"|zeit(punkt|stempel)?|peak dt|yyyy ?mm ?dd|dates|horodatage",
    "name": r"(station|site|gauge|gage) (name|nm)|stationsname",
    "station": r"(station|site|gauge|gage|stn|monitoring location|location) ?(id|no|number|code|num)?"
    r"|id|staid|river|estacion|estacao ?codigo|(stations|messstellen) ?(nummer|nr)|code station",
    "series": r"(time )?series( id)?|ts id|zeitreihe",
    "parameter": r"param(eter|etre)?( code| cd| parametre)?|variable|grandeur hydro( elab)?",
    "statistic": r"statistic id|stat cd",
    "units": r"unite?s?( of measure)?|(parameter)?einheit",
    "value": r"value( valeur)?|valeur|wert|valor|resultat obs( elab)?",
    "ignored": r"x|y|lat(itude)?|lon(g|gitude)?|unnamed \d+|index|row|no|agency cd|last modified"
    r"|rank|return period",
}
# Then looked for among its words, in this order.
_WITHIN = {
    "flag": r"q?flags?|q?code|cd|qc|qa|qual\w*|sym\w*|\w*status|approval|grade|remarks?|comments?|notes?|type"
    r"|nivelconsistencia",
    # Made from the flow, so never to be preferred to a column with a plainer name.
    "derived": r"base ?flow|quick ?flow|log(10)?|ln|count|err(or)?|uncertainty|percentile|anomaly",
    "other": r"stage|levels?|height|ht|depth|elevation|temp\w*|precip\w*|rain\w*|velocity|area|niveau|nivel"
    r"|sediment|hauteur|wasserstand|pegel\w*|va(tten|nn)stand|cota|chuva|datum|00065|00010|^(h|w|wl)$",
    "flow": r"\w*(flow|discharge|runoff|abfluss|durchfluss)\w*|q|qobs|qmean|debit|caudal|vazao|portata"
    r"|afvoer|va(tten|nn)foring|vannføring|00060|qmn?j|qmm|qi[nx](n?j|m)",
}
_KINDS = {
    "peaks": r"peaks?|floods?|[aq]?max(im(um|a))?|hq|jahresmax\w*",
    "minima": r"[aq]?min(im(um|a))?|low|lowest|nq",
    "means": r"q?means?|average|avg|mq|(tages)?mittel(wert)?|moyen(ne)?|medi[ao]",
}


def words(heading: str) -> str:
    """
    >>> words("# Débit_moyen (m³/s)")
    'debit moyen'
    """
    return " ".join(re.findall(r"[^\W_]+", plain(_BRACKETS.sub(" ", heading[:200]))))


@lru_cache(maxsize=1024)
def role(heading: str) -> str:
    """One of the keys of `_WHOLE` or `_WITHIN`, or unknown. "other" is a quantity that is not flow."""
    name = words(heading)
    whole = (kind for kind, pattern in _WHOLE.items() if re.fullmatch(pattern, name))
    within = (kind for kind, pattern in _WITHIN.items() if re.search(rf"\b({pattern})\b", name))
    kind = next(whole, None) or next(within, "unknown")
    in_flow_units = kind in ("value", "other", "unknown") and known_units(heading) not in ("", "mm/day")
    return "flow" if in_flow_units else kind


def heading_units(heading: str) -> str:
    """A unit of flow anywhere in the heading, or else whatever it has in brackets."""
    bracketed = "".join(_BRACKETS.findall(_NO_UNIT.sub("", heading))[-1:]).strip()
    # If only the brackets hold a known unit, it is scaled outside them: "flow x 1000 (cfs)".
    return known_units(heading) or (heading if known_units(bracketed) else bracketed)


def heading_kind(heading: str) -> str:
    """Peaks, minima or means, if the heading says just one of them."""
    name = words(heading)
    found = [kind for kind, pattern in _KINDS.items() if re.search(rf"\b({pattern})\b", name)]
    return found[0] if len(found) == 1 else ""
