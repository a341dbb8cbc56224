from humops_lite import airlift, game, sweep
from tests.entry_points import add


def second_week(season):
    season.order(50)
    return season.order(0)


add(game.Game, then=second_week, weeks=3)
add(sweep, function=airlift.optimize, problem=airlift.base_case(), budget=[9000])
