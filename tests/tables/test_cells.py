from datetime import date, datetime

import pytest

from humops_lite.tables import dates, numbers


@pytest.mark.parametrize(
    ("text", "value"),
    [
        *[
            (t, 1250.5)
            for t in ("1,250.5", "1.250,5", "1 250,5", "1'250.50", "$1,250.50")
        ],
        *[(t, 25) for t in ("$25", "25 €", "USD 25", "+25", "2.5e1", "25.", '="25"')],
        *[
            (t, -3)
            for t in ("-3", "(3)", "3-", "3° S", "\N{MINUS SIGN}3", "-$3", "$-3")
        ],
        *[(t, 0.05) for t in ("5%", "5 %", "5,0%", ".05", "0,050", "5E-2")],
        *[(t, 1234567) for t in ("1,234,567", "1.234.567", "12,34,567")],
        ("1\N{NARROW NO-BREAK SPACE}250", 1250),
    ],
)
def test_number_needs_no_option_when_it_has_one_reading(text, value):
    assert numbers.parse(text, None) == value


@pytest.mark.parametrize(
    "text", ["ten", "1,2,3", "1.2.3", "5 kg", "1-2", "inf", "1 2", "$"]
)
def test_what_is_no_number_is_refused(text):
    with pytest.raises(ValueError, match="not a number"):
        numbers.parse(text, "point")


def test_ambiguous_number_is_settled_by_its_neighbours_or_an_option():
    with pytest.raises(ValueError, match="decimal=point if it means 1250"):
        numbers.parse("1,250", numbers.decimal_style(["1,250", "7"]))
    assert numbers.parse("1,250", numbers.decimal_style(["1,250", "0.5"])) == 1250
    assert numbers.parse("1,250", numbers.decimal_style(["1,250", "0,5"])) == 1.25
    assert numbers.decimal_style(["0.5", "0,5"]) is None


@pytest.mark.parametrize(
    "cell",
    [
        *("2024-04-03", "2024/4/3", "20240403", "2024-04-03T23:30:00-05:00", 45385),
        *("3 Apr 2024", "April 3rd, 2024", "03-Apr-24", "Wed, 3 Apr 2024"),
        datetime(2024, 4, 3, 12),
    ],
)
def test_date_spellings(cell):
    assert dates.parse(cell, None) == date(2024, 4, 3)


def test_day_and_month_are_never_guessed():
    with pytest.raises(ValueError, match="dates=dmy"):
        dates.parse("03/04/2024", dates.day_order(["03/04/2024", "05/04/2024"]))
    for other, month in (("13/04/2024", 4), ("04/13/2024", 3)):
        assert dates.parse("03/04/24", dates.day_order([other])).month == month


@pytest.mark.parametrize("cell", ["31/02/2024", "April 2024", "2024", "soon", 17])
def test_what_is_no_whole_date_is_refused(cell):
    with pytest.raises(ValueError, match="not a date"):
        dates.parse(cell, "dmy")


def test_months():
    assert {dates.month(m, None) for m in (9, 9.0, "09", "Sept", "september")} == {
        (None, 9)
    }
    spelt = ("2024-09", "Sep 2024", "Sep-24", "2024-09-15")
    assert {dates.month(m, None) for m in spelt} == {(2024, 9)}
