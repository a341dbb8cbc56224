import pytest

from humops_lite import airlift, sweep

PROBLEM = airlift.base_case()


def test_every_combination_gets_a_row():
    table = sweep(
        lambda p: p.budget / p.air_cost, PROBLEM, budget=[6, 12], air_cost=(2, 3)
    )
    assert list(table) == ["budget", "air_cost", "value"]
    assert table.to_numpy().tolist() == [[6, 2, 3], [6, 3, 2], [12, 2, 6], [12, 3, 4]]


def test_result_does_not_hide_a_field_of_the_same_name():
    table = sweep(lambda p: {"budget": -p.budget}, PROBLEM, budget=[5])
    assert table.to_dict("records") == [{"budget": 5, "budget_result": -5}]


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"budget": [1, -1]}, "budget"),
        ({"budget": 5}, "list of values"),
        ({"budgit": [1]}, "Did you mean 'budget'"),
        ({"budget": range(2000), "air_cost": range(1, 2000)}, "above the limit"),
    ],
)
def test_bad_sweep_is_refused_before_any_solve(fields, words):
    solved = []
    with pytest.raises(ValueError, match=words):
        sweep(solved.append, PROBLEM, **fields)
    assert solved == []
