"""What a column's heading says: the column's role and its units."""

import re
import tomllib
from functools import lru_cache
from pathlib import Path

from hydropersist.records.units import known_units, plain

QUANTITIES = ("flow", "value", "unknown", "derived", "other")
_BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_NO_UNIT = re.compile(r"(?i)\((daily|dygn|døgn|mean|daily mean|observed)\)")

VOCABULARY = tomllib.loads(Path(__file__).with_name("vocabulary.toml").read_text(encoding="utf-8"))


def _meanings(name: str, section: str, around: str = r"\b({})\b") -> list[str]:
    """The keys in a section of the vocabulary that have a spelling in `name`."""
    patterns = {key: around.format("|".join(forms)) for key, forms in VOCABULARY[section].items()}
    return [key for key, pattern in patterns.items() if re.search(pattern, name)]


def words(heading: str) -> str:
    """
    >>> words("# Débit_moyen (m³/s)")
    'debit moyen'
    """
    return " ".join(re.findall(r"[^\W_]+", plain(_BRACKETS.sub(" ", heading[:200]))))


@lru_cache(maxsize=1024)
def role(heading: str) -> str:
    """A key of the vocabulary's `whole` or `within`, or unknown."""
    name = words(heading)
    kind, *_ = _meanings(name, "whole", "^({})$") or _meanings(name, "within") or ["unknown"]
    in_flow_units = kind in ("value", "other", "unknown") and known_units(heading) not in ("", "mm/day")
    return "flow" if in_flow_units else kind


def heading_units(heading: str) -> str:
    """A unit of flow anywhere in the heading, or else whatever it has in brackets."""
    bracketed = "".join(_BRACKETS.findall(_NO_UNIT.sub("", heading))[-1:]).strip()
    # If only the brackets hold a known unit, it is scaled outside them: "flow x 1000 (cfs)".
    return known_units(heading) or (heading if known_units(bracketed) else bracketed)


def heading_kind(heading: str) -> str:
    """Peaks, minima or means, if the heading says just one of them."""
    found = _meanings(words(heading), "kinds")
    return found[0] if len(found) == 1 else ""
