import pytest

from humops_lite.teaching.ledger import COLUMNS, Ledger, Verdict, _compare

PUBLISHED = """id,kind,location,quantity,printed,tolerance,expected,note,ours
same,result,Table 1,cost,10,0.5,match,,
slip,result,Table 1,stock,20,0.5,differs,A misprint.,25
sum,input,Text,total,3,0,match,,
law,claim,Text,Theorem 1,cost < 5,,fails,Not always.,"cost is 1,000.5"
trend,claim,Text,Finding 1,it rises,,inconclusive,Our data.,in 1 of 2 cases
secret,result,Table 2,demand,a table,,private data,Not published.,
"""
EXPECTED = {
    "same": 10.4,
    "slip": 25.0,
    "sum": 3,
    "law": Verdict(False, "cost is 1,000.5"),
    "trend": Verdict.in_all([True, False]),
}


@pytest.fixture
def judge(tmp_path):
    path = tmp_path / "published.csv"
    path.write_text(PUBLISHED)
    return lambda **changes: Ledger(tuple(_compare("toy", path, EXPECTED | changes)))


def test_totals_keep_results_inputs_and_claims_apart(judge):
    rows = judge()
    assert not rows.surprises
    assert rows.totals() == (
        "results: 1 match, 1 differs, 1 private data; input checks: 1 match; "
        "claims: 1 fails, 1 inconclusive"
    )
    assert tuple(rows.to_frame()) == COLUMNS
    assert "cost &lt; 5" in rows._repr_html_()


@pytest.mark.parametrize(
    ("id", "value", "status"),
    [
        ("same", 10.6, "unexplained"),
        ("slip", 20.0, "match"),
        ("slip", float("nan"), "error"),
        ("slip", -1e9, "differs"),
        ("slip", 25.01, "differs"),
        ("law", Verdict(True, ""), "holds"),
        ("law", Verdict(False, "cost is 2,000.5"), "fails"),
        ("law", Verdict(False, "stock is 1,000.5"), "fails"),
        ("trend", Verdict.in_all([False, False]), "inconclusive"),
        ("trend", Verdict.in_all([True, True]), "holds"),
    ],
)
def test_any_change_of_outcome_is_a_surprise(judge, id, value, status):
    (row,) = judge(**{id: value}).surprises
    assert (row.id, row.status) == (id, status)


def test_a_computed_row_that_is_not_listed_is_an_error(judge):
    with pytest.raises(ValueError, match="extra"):
        judge(extra=1.0)


def test_rounding_error_is_no_surprise(judge):
    assert not judge(slip=25.0001, law=Verdict(False, "cost is 1,000.51")).surprises


def test_a_claim_cannot_hold_on_no_cases():
    with pytest.raises(ValueError, match="no drugs"):
        Verdict.in_all([], "drugs")
