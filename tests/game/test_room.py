"""The teams' codes, and the room's ranking."""

import re

import pytest

from humops_lite import game
from humops_lite.game import codes
from humops_lite.game.habits import FixedOrder, Rule
from humops_lite.game.report import report
from tests.game.test_game import habit, played

SEASON = {"seed": 6, "weeks": 26}
STORED = {
    "16B1-G1C1-3000-0RQ1": (20.3, 3074, FixedOrder(7, 70), True),
    "1012-YE85-F1Y0-0G0C": (0.1, 6044, Rule(7, 350, 247), True),
    "10V2-8CW1-5G00-ZFCD": (2.7, 4633, FixedOrder(7, 75, None, 300), True),
    "1293-9P53-4000-54D7": (7.3, 6764, FixedOrder(14, 200, None, 40), False),
}


@pytest.mark.parametrize(("code", "result"), STORED.items())
def test_codes_of_version_1_keep_their_meaning(code, result):
    assert codes.read(code, **SEASON) == result
    assert codes.read(code.lower().replace("0", "o").replace("-", " "), **SEASON)
    assert codes.write(codes.Result(*result), **SEASON) == code


def test_every_wrong_character_and_swap_is_refused():
    code = next(iter(STORED)).replace("-", "")
    slips = {code[:n] + c + code[n + 1 :] for n in range(16) for c in codes._DIGITS}
    slips |= {code[:n] + code[n + 1] + code[n] + code[n + 2 :] for n in range(15)}
    slips |= {code[:-1], code + "0", ""}
    assert [slip for slip in slips if codes.read(slip, **SEASON)] == [code]
    assert (
        codes.read(code, seed=7, weeks=26) is codes.read(code, seed=6, weeks=9) is None
    )


@pytest.mark.parametrize("choose", [lambda _: 0, lambda _: 2000, habit(250, 350)])
def test_a_debrief_ends_with_the_code_of_its_result(choose):
    season = played(choose, seed=3, weeks=8)
    code = re.search("<code.*?>(.*?)</code>", report(season))[1]
    result = codes.read(code, seed=3, weeks=8)
    assert result.shortage == pytest.approx(season.score[0], abs=0.05)
    assert result.cost == pytest.approx(season.score[2], abs=0.5)
    assert result.habit == game.debrief(season).rules["your habit"]


def test_a_lucky_team_wins_the_season_and_not_the_ranking():
    names = ("Seventy", "<i>Steady", "Lucky", "Dice")
    lines = "\n".join(f"{n}: {code}" for n, code in zip(names, STORED, strict=True))
    room = game.room(lines, **SEASON)
    assert repr(room) == "By skill: <i>Steady, Lucky, Seventy, Dice."
    rows = list(room._rows())
    assert [row[4] for row in rows[:4]] == ["2", "1", "4", "3"]
    assert "none fits" in rows[3][-1] and "<i>Steady" not in room._repr_html_()


def test_each_bad_line_is_named():
    lines = "Owls: 16B1-G1C1-3000-0RQ2\n1012YE85F1Y00G0C\nBats"
    with pytest.raises(ValueError, match=r"mistyped.*\n  Owls.*\n  Bats$"):
        game.room(lines, **SEASON)
