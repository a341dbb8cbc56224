"""A team's result as 16 letters and digits, to be read out or sent to a facilitator.

A code is a stored format. It is one number in Crockford's base 32, which has no I, L, O
or U: a digit for the version, twelve for the fields, and three that check the others
and the season. The check is a remainder by a prime, so it catches every wrong character
and every swap of two.
"""

import hashlib
import re
from typing import NamedTuple

from humops_lite.game.habits import LONGEST_WEEKS, FixedOrder, Habit, Rule
from humops_lite.game.rules import WEEK

_VERSION = "1"
_DIGITS = "0123456789ABCDEFGHJKMNPQRSTVWXYZ"
_PRIME = 32_749  # the largest that three digits can hold
_MOST_COST = 65_535
# How many values each field can take, in the order of `write`.
_SIZES = (1024, _MOST_COST + 1, 2, 2, LONGEST_WEEKS, 2048, 2048, 256)


class Result(NamedTuple):
    """What a code holds. Shortage is to a tenth of a percent, and cost to a dollar."""

    shortage: float
    cost: float
    habit: Habit
    habit_fits: bool


def write(result: Result, *, seed: int, weeks: int) -> str:
    """Give the code of a result on one season."""
    habit = result.habit
    first = habit.first if isinstance(habit, FixedOrder) else None
    fields = (
        round(10 * result.shortage),
        min(round(result.cost), _MOST_COST),
        result.habit_fits,
        isinstance(habit, FixedOrder),
        habit.review_days // WEEK - 1,
        habit.quantity if isinstance(habit, FixedOrder) else habit.order_up_to,
        0 if habit.reorder_point is None else habit.reorder_point + 1,
        0 if first is None else first // 10 + 1,
    )
    number = _DIGITS.index(_VERSION)
    for value, size in zip(fields, _SIZES, strict=True):
        number = number * size + value
    number *= 32**3
    number += (_salt(seed, weeks) - number) % _PRIME
    digits = "".join(_DIGITS[number // 32**place % 32] for place in range(15, -1, -1))
    return "-".join(re.findall("....", digits))


def read(code: str, *, seed: int, weeks: int) -> Result | None:
    """Give the result in a code, or None if it is mistyped or of another season."""
    digits = re.sub(r"\W", "", code.upper()).translate(str.maketrans("ILO", "110"))
    if not re.fullmatch(f"{_VERSION}[{_DIGITS}]{{15}}", digits):
        return None
    number = sum(_DIGITS.index(d) * 32**place for place, d in enumerate(digits[::-1]))
    if number % _PRIME != _salt(seed, weeks):
        return None
    number, fields = number // 32**3, []
    for size in _SIZES[::-1]:
        number, value = divmod(number, size)
        fields.append(value)
    first, point, vials, gap, fixed, fits, cost, shortage = fields
    timing = WEEK * (gap + 1), vials, point - 1 if point else None
    start = 10 * (first - 1) if first else None
    habit = FixedOrder(*timing, start) if fixed else Rule(*timing)
    return Result(shortage / 10, cost, habit, bool(fits))


def _salt(seed: int, weeks: int) -> int:
    return int(hashlib.sha256(f"{seed}/{weeks}".encode()).hexdigest(), 16) % _PRIME
