import ipywidgets as widgets
import pytest

from humops_lite.teaching import style
from humops_lite.teaching.controls import checkbox, checklist, choice, reveal, slider
from humops_lite.teaching.explorer import explore


@pytest.fixture
def drawn():
    return []


@pytest.fixture
def make(drawn, monkeypatch):
    """Make an explorer of a line, and give it with its slider."""
    monkeypatch.delenv("HUMOPS_SWEEP")

    def draw(figure, top):
        if top == 3:
            raise ValueError("3 < 4 is unlucky")
        drawn.append(top)
        style.panels(figure=figure)[0].plot([0, top])

    def make(**options):
        control = slider("Top (m)", 0, 9, value=5, step=1)
        return explore(draw, alt="A line.", top=control, **options), control.view

    return make


def shown(explorer):
    return explorer._box.children[-1].value


def press(explorer, label):
    row = explorer._box.children[-2].children
    (button,) = (
        b for b in row if isinstance(b, widgets.Button) and b.description == label
    )
    button.click()


def test_slider_redraws_and_reset_restores(make):
    explorer, top = make()
    first = shown(explorer)
    top.value = 7
    assert shown(explorer) != first
    press(explorer, "Reset")
    assert (top.value, shown(explorer)) == (5, first)


def test_error_shows_as_a_message_and_then_clears(make):
    explorer, top = make()
    top.value = 3
    assert "3 &lt; 4 is unlucky" in shown(explorer) and "<img" not in shown(explorer)
    top.value = 4
    assert "<img" in shown(explorer)


def test_slow_explorer_waits_for_its_button(make, drawn):
    explorer, top = make(button="Run")
    top.value = 7
    assert drawn == [5]
    press(explorer, "Run")
    assert drawn == [5, 7]


def test_book_gets_a_picture_with_its_settings(make):
    html = make()[0]._repr_mimebundle_()["text/html"]
    assert 'alt="A line."' in html and "Top (m): 5" in html and "humops lab" in html


def test_test_runs_draw_both_ends_and_every_option():
    seen = []
    explore(
        lambda figure, **values: seen.append(values) or "No figure today.",
        alt="",
        x=slider("x", 0.0, 1.0, value=0.5, step=0.1),
        menu=choice("menu", {"A": "a", "B": "b", "C": "c"}, value="a"),
        box=checkbox("box"),
        ticks=checklist("ticks", {"P": "p", "Q": "q"}, value=["p"]),
    )
    assert {name: {values[name] for values in seen} for name in seen[0]} == {
        "x": {0, 0.5, 1},
        "menu": {"a", "b", "c"},
        "box": {False, True},
        "ticks": {(), ("p",), ("p", "q")},
    }


def test_drawing_nothing_and_saying_nothing_fails_the_cell():
    with pytest.raises(RuntimeError, match="no figure"):
        explore(lambda figure: None, alt="")


def test_the_answer_is_hidden_until_asked_for_and_again_after_reset():
    button = reveal("Show it")
    explorer = explore(
        lambda figure, revealed: "It is 7." if revealed else "Guess.",
        alt="",
        revealed=button,
    )
    assert "7" not in shown(explorer) + explorer._repr_mimebundle_()["text/html"]
    button.view.value = True
    assert "7" in shown(explorer)
    press(explorer, "Reset")
    assert "7" not in shown(explorer)


def test_a_position_is_drawn_once():
    drawn, x = [], slider("x", 0, 9, value=1, step=1)
    explorer = explore(lambda figure, x: drawn.append(x) or f"At {x}.", alt="", x=x)
    drawn.clear()
    for x.view.value in (2, 3, 2, 1, 3):
        assert f"At {x.view.value}." in shown(explorer)
    assert drawn == [2, 3]
