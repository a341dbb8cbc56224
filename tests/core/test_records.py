import numpy as np
import pytest
from scipy import stats

from humops_lite.core.display import brief
from humops_lite.core.records import Record, about


class Result(Record):
    name: str = about("who")
    stock: np.ndarray = about("units held")
    trace: object = about("every day", default=None, shown=False)


def test_records_compare_by_value_and_cannot_change():
    first, second = (Result(name="a", stock=np.array([1, np.nan])) for _ in range(2))
    assert first == second and hash(first) == hash(second)
    assert first != Result(name="a", stock=np.array([2, np.nan]))
    with pytest.raises(ValueError, match="read-only"):
        first.stock[0] = 5


def test_distributions_compare_by_family_and_parameters():
    def records():
        coin = stats.rv_discrete(values=([1, 3], [0.5, 0.5]))
        biased = stats.rv_discrete(values=([1, 3], [0.4, 0.6]))
        normal = [
            stats.norm(5, 2),
            stats.norm(5, 2 + 1e-12),
            stats.Normal(mu=5, sigma=2),
        ]
        others = [stats.Normal(mu=5, sigma=3), stats.uniform(5, 2), stats.gamma(5, 2)]
        return [Result(name="a", stock=[d]) for d in (coin, biased, *normal, *others)]

    for i, first in enumerate(records()):
        assert [j for j, second in enumerate(records()) if first == second] == [i]
    assert records()[2] == Result(name="a", stock=[stats.norm(scale=2.0, loc=5)])


def test_views_are_short_and_keep_text_as_text():
    result = Result(name="<b>$5 & $6", stock=np.arange(1000.0), trace="bulky")
    assert repr(result).endswith("stock=[0, 1, 2, 3, 4, 5, ... 1000 in all])")
    html = result._repr_html_()
    assert "units held" in html and "bulky" not in html
    assert "&lt;b&gt;<span>$</span>5 &amp;" in html


@pytest.mark.parametrize(
    ("value", "text"),
    [(-0.0, "0"), (1234567.8, "1234568"), (1 / 3, "0.333333"), ({"a": 2.0}, "{a: 2}")],
)
def test_brief(value, text):
    assert brief(value) == text
