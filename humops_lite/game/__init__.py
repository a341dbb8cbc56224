"""Run the pharmacy: order a drug week by week, and then see what was skill or luck."""

from humops_lite.game.board import play
from humops_lite.game.comparison import Debrief, debrief
from humops_lite.game.rules import DRUG, Game, Week
from humops_lite.game.standings import room

__all__ = ["DRUG", "Debrief", "Game", "Week", "debrief", "play", "room"]
