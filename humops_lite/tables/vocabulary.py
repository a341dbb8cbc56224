"""What exports call things: DHIS2, OpenLMIS, HXL, and French, Portuguese and Spanish.

Each list of headers is in order of preference. Case, accents and punctuation are
ignored.
"""

import re

from humops_lite.tables.columns import key


def _list(text: str) -> tuple[str, ...]:
    return tuple(re.split(r",\s*", text.strip()))


SITE = _list("""
    site, site name, facility, facility name, health facility, clinic,
    organisationunitname, organisation unit, orgunit name, orgunit, site code,
    facility code, organisationunitcode, organisationunitid, #loc+name, #loc+code,
    formation sanitaire, structure, établissement, unidade sanitária, establecimiento
""")
ITEM = _list("""
    item, drug, product, item name, drug name, product name, full product name,
    product code, item code, DIN, NDC, orderable, commodity, medicine, medication,
    brand name, brand, #item+name, #item, produit, médicament, article, produto,
    medicamento, producto, dataname, data element, data
""")
REGION = _list("region, district, province, country, #adm1+name, #adm2+name") + SITE
DEMAND = _list("""
    demand, total consumed quantity, quantity dispensed, stock distributed, dispensed,
    consumed, consumption, distributed, quantity issued, quantity used, issued, sales,
    consommation, quantité consommée, sorties, consumo, saídas, salidas, quantité,
    quantidade, cantidad, qty, value, #indicator+value+num
""")
STOCK = _list("""
    stock on hand, stock in hand, SOH, stock end, closing stock, closing balance,
    ending balance, closing, stock final, stock disponible, saldo final
""")
DAYS_OUT = _list("""
    total stockout days, stockout days, stock stockout days, days stocked out,
    jours de rupture, dias de ruptura, días de desabastecimiento
""")
PERIOD = _list("""
    period, periodid, periodcode, periodname, period name, processing period,
    reporting period, week, issue date, occurred date, #date, période, período,
    data, fecha
""")
MONTH = _list("month, mois, mês, #date+month")
YEAR = _list("year, année, ano, #date+year")
KIND = _list("""
    facility type, site type, amenity, #loc+type, #loc+amenity, facility type name, tipo
""")
LATITUDE = _list("site latitude, facility latitude, #geo+lat, latitud, Y")
LONGITUDE = _list("site longitude, facility longitude, #geo+lon, longitud, X")
START = _list("""
    shortage start date, actual start date, outage start, #date+start, début,
    date de début, início, fecha de inicio
""")
END = _list("""
    actual end date, actual shortage end date, shortage end date, outage end, #date+end,
    fin, date de fin, fim, fecha de fin
""")


def _keys(text: str) -> set[str]:
    return set(map(key, _list(text)))


TOTALS = _keys("""
    total, totals, grand total, sum, subtotal, sous-total, total général, total geral
""")
_CALENDAR = _keys("""
    year, yr, quarter, month, week, weekday, day, dayofweek, hour, année, trimestre,
    mois, semaine, jour, heure, ano, mês, semana, dia, hora
""")
_FILLERS = _keys("fiscal, calendar, iso, epi, of, the, no, num, number, id, index")
_COUNTERS = _keys("id, no, row, index, unnamed0") | {""}
_NOT_ISSUES = _keys("""
    receipt, receipts, received, delivery, purchase, return, returns, returned, loss,
    losses, lost, expired, damaged, adjustment, adjustments, opening, closing, balance,
    réception, reçu, entrée, entrées, retour, retours, perte, pertes, ajustement,
    entrada, entradas, devolução, devolución, perda, perdas, pérdida, pérdidas, ajuste
""")
MOVEMENT = _keys("""
    movement, movement type, transaction, transaction type, mouvement,
    type de mouvement, movimento, movimiento
""")


def words(title: str) -> list[str]:
    """Split a header at spaces, punctuation and capitals, and reduce each word."""
    parts = re.split(r"[\W_]+|(?<=[a-z])(?=[A-Z])", title)
    return [key(part) for part in parts if part]


def is_total(name: str) -> bool:
    """Tell "North total" and "Subtotal: North" from "Total parenteral nutrition"."""
    parts = words(name) or [""]
    return (
        key(name) in TOTALS
        or parts[-1] in ("total", "subtotal")
        or key(name).startswith(("subtotal", "soustotal"))
    )


def can_name_an_item(title: str) -> bool:
    """Tell a drug or a place from a total, a counter or a part of a date."""
    parts = set(words(title))
    of_a_date = parts & _CALENDAR and parts <= _CALENDAR | _FILLERS
    return not (of_a_date or is_total(title) or key(title) in _COUNTERS)


def is_other_movement(text: str) -> bool:
    """Say whether some words speak of receipts, returns, losses or balances."""
    return bool(_NOT_ISSUES.intersection(words(text)))
