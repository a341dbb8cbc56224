"""The unit in a header, such as "Shelf life (months)" or "annual demand"."""

import re

from humops_lite.tables import vocabulary
from humops_lite.tables.columns import Column, key

_BRACKETS = re.compile(r"\s*[(\[](.*)[)\]]\s*$")
_SPELLINGS = {
    "minute": "minute minutes min mins minuto minutos",
    "hour": "hour hours h hr hrs hourly heure heures hora horas",
    "day": "day days d daily jour jours dia dias",
    "week": "week weeks wk wks weekly semaine semaines semana semanas",
    "month": "month months mo mos mth mths monthly mois mes meses",
    "quarter": "quarter quarters quarterly trimestre trimestres",
    "year": "year years yr yrs yearly annual annually annum an ans annee ano anos",
    "km": "km kilometre kilometres kilometer kilometers",
    "mile": "mile miles mi",
}
_MEASURES = {word: unit for unit, text in _SPELLINGS.items() for word in text.split()}
_SIZES: tuple[dict[str, float], ...] = (  # the first scale with both units serves
    {"month": 1, "quarter": 3, "year": 12},
    {"minute": 1 / 1440, "hour": 1 / 24, "day": 1, "week": 7}
    | {"month": 30, "quarter": 91, "year": 365},
    {"km": 1, "mile": 1.609344},
)
_MULTIPLES = {
    r"millions?|milhoes|millones": 1e6,
    r"thousands?|000s?|milliers?|milhares|k": 1e3,
}
_CURRENCIES = {"usd": "$", "eur": "€", "gbp": "£"}
_COUNTED = "tablet capsule vial dose bottle box pack carton kit pallet kg tonne"


def bare(title: str) -> str:
    """Reduce a header to its key, without any unit in brackets."""
    return key(_BRACKETS.sub("", title))


def stem(title: str) -> str:
    """Reduce a header further: "monthly demand" and "daily_demand" give "demand"."""
    parts = vocabulary.words(_BRACKETS.sub("", title))
    return "".join(w for w in parts if w not in _MEASURES and w not in ("per", "in"))


def stated(title: str, column: Column) -> str:
    """Give the words of a header that may state a unit, beyond the column's name."""
    if match := _BRACKETS.search(title):
        return match[1]
    own = {key(name) for name in (column.name, *column.aliases)}
    return "" if key(title) in own else title


def measure(text: str) -> str | None:
    """Name the unit of time or distance in some words, if there is one."""
    found = [_MEASURES[word] for word in vocabulary.words(text) if word in _MEASURES]
    return found[-1] if found else None


def factor(text: str, column: Column) -> float:
    """Give what converts numbers in a stated unit to the unit of a column."""
    parts = vocabulary.words(text)
    multiples = (
        m for p, m in _MULTIPLES.items() if any(re.fullmatch(p, w) for w in parts)
    )
    multiple = next(multiples, 1.0)
    if multiple != 1 and re.search(
        r"(per|/) *(1|thousand|million)", text, re.IGNORECASE
    ):
        raise ValueError(f"its unit, {text}, cannot be converted to {column.meaning}.")
    theirs, ours = measure(text), measure(column.unit)
    if theirs is None or ours is None or theirs == ours:
        return multiple
    sizes = next((s for s in _SIZES if theirs in s and ours in s), None)
    if sizes is None or column.kind == "fraction":
        raise ValueError(f"its unit, {text}, cannot be converted to {column.meaning}.")
    ratio = sizes[theirs] / sizes[ours]
    return multiple * (1 / ratio if column.unit.startswith("per") else ratio)


def shared(text: str, column: Column) -> dict[str, str]:
    """Give the units that are not converted, and so must be alike in every column."""
    parts = [
        word.removesuffix("es").removesuffix("s") for word in vocabulary.words(text)
    ]
    money = re.search(
        r"[$€£¥₹₦]|\b(USD|EUR|GBP|CHF|MWK|KES|ETB|XOF|FCFA)\b", text, re.I
    )
    found = {
        "money": money and _CURRENCIES.get(money[0].lower(), money[0].upper()),
        "stock": next(
            (w for w in _COUNTED.split() if w in parts or w.removesuffix("e") in parts),
            None,
        ),
        "time": None if column.unit else measure(text),
    }
    return {what: unit for what, unit in found.items() if unit}
