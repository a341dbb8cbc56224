import ipywidgets as widgets
import pytest
from matplotlib import pyplot

from humops_lite.teaching import own_widget, style


@pytest.fixture
def shown(monkeypatch):
    pyplot.switch_backend("agg")
    displayed = []
    monkeypatch.setattr(own_widget, "display", displayed.append)
    yield displayed
    pyplot.close("all")


def test_the_book_gets_what_the_function_drew_and_printed(shown):
    def show(doses):
        style.axes().plot([0, doses])
        print(f"{doses} < 9")

    slider = widgets.IntSlider(3, max=8, description="Doses")
    own_widget.display_widget(widgets.interactive(show, doses=slider), alt="A line.")
    page = shown[0]._repr_mimebundle_()["text/html"]
    assert 'alt="A line."' in page and "3 &lt; 9" in page and "Doses: 3" in page


def test_an_error_at_the_end_of_a_slider_fails_the_tests(shown):
    panel = widgets.interactive(lambda n: 1 / n, n=widgets.IntSlider(3))
    with pytest.raises(ZeroDivisionError):
        own_widget.display_widget(panel, alt="")
