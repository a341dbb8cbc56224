"""Numbers as people write them: 1,250.5 or 1.250,5 or 1 250, 5% and $25."""

import re
import unicodedata
from collections.abc import Iterable

_CURRENCY = r"(?:US|CA|AU|R)?[$€£¥₹₦]|USD|EUR|GBP|CHF|MWK|KES|ETB"
_NUMBER = re.compile(
    rf"(?P<sign>[-+]?) ?(?P<before>{_CURRENCY})? ?(?P<late_sign>-?)"
    r"(?P<digits>[.,]?\d(?:[\d.,' ]*\d)?[.,]?)(?P<power>[eE][-+]?\d+)?"
    rf" ?(?P<after>%|{_CURRENCY})?",
    re.ASCII,
)
_LOOKALIKES = str.maketrans("\N{MINUS SIGN}\N{EN DASH}\u2019", "--'")


def _digits(decimal: str, group: str) -> re.Pattern[str]:
    thousands = rf"[1-9]\d{{0,2}}(?:[{group}' ]\d{{3}})+"
    lakhs = rf"[1-9]\d?(?:[{group}]\d\d)+[{group}]\d{{3}}"
    return re.compile(rf"(?:\d*|{thousands}|{lakhs})(?:[{decimal}]\d*)?")


_STYLES = {"point": (".", _digits(".", ",")), "comma": (",", _digits(",", "."))}


def readings(text: str) -> dict[str, float]:
    """Read a number with a decimal point and with a decimal comma, where each fits."""
    if text.isascii() and text.isdigit():
        return dict.fromkeys(_STYLES, float(text))
    match = _match(text)
    if not match:
        return {}
    negative = "-" in match["sign"] + match["late_sign"]
    power = int((match["power"] or "e0")[1:]) - 2 * (match["after"] == "%")
    found = {}
    for style, (mark, pattern) in _STYLES.items():
        if pattern.fullmatch(match["digits"]):
            plain = re.sub(rf"[^\d{mark}]", "", match["digits"]).replace(",", ".")
            found[style] = float(f"{'-' * negative}{plain}e{power}")
    return found


def decimal_style(texts: Iterable[str]) -> str | None:
    """Name the decimal mark that some cells prove, unless others prove the other."""
    proved = {next(iter(found)) for found in map(readings, texts) if len(found) == 1}
    return proved.pop() if len(proved) == 1 else None


def parse(text: str, style: str | None) -> float:
    """Read one number, given the table's decimal mark if that is known."""
    found = readings(text)
    if not found:
        raise ValueError(f"{text!r} is not a number.")
    if len(set(found.values())) == 1:
        return next(iter(found.values()))
    if style is None:
        raise ValueError(
            f"{text!r} is ambiguous. Set decimal=point if it means {found['point']:g}, "
            f"or decimal=comma if it means {found['comma']:g}."
        )
    return found[style]


def currency(text: str) -> str | None:
    """Give the currency that a number is marked with, if any."""
    match = _match(text)
    mark = match and (match["before"] or match["after"])
    symbols = {"USD": "$", "US$": "$", "EUR": "€", "GBP": "£", "%": None}
    return symbols.get(mark, mark) if mark else None


def _match(text: str) -> re.Match[str] | None:
    if len(text) > 40:
        return None
    text = unicodedata.normalize("NFKC", text).translate(_LOOKALIKES)
    text = re.sub(r'^="(.*)"$|^\'(.*)', r"\1\2", text)  # a spreadsheet's marks for text
    text = re.sub(r"^\((.*)\)$|(.*)-$", r"-\1\2", text)  # an accountant's minus
    text = re.sub(r"^(.*\d) ?°? ?[SW]$", r"-\1", text)  # a position south or west
    return _NUMBER.fullmatch(re.sub(r"(?<=\d) ?°? ?[NE]?$", "", text))
