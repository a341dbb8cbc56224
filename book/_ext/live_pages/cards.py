"""The front page's cards: each chapter's decision, and a picture of it."""

from IPython.display import HTML

from humops_lite.core.models import MODELS, part_of
from humops_lite.teaching.redraw import Redrawer
from live_pages import frames

# For each model: the decision, and the explorer that pictures it.
_CARDS = {
    "airlift": ("Ship food by sea now, or keep money for flights?", "your_plan"),
    "interventions": ("What should Somalia's health workers learn?", "resources"),
    "lastmile": ("How do you resupply villages when the road closes?", "your_rule"),
    "distribution": ("Where should Malawi's malaria drugs wait?", "region"),
    "clusters": ("When should one clinic send stock to another?", "band"),
    "perishable": ("How much of a drug that expires, if supply fails?", "supplier"),
    "simopt": ("Which policy, when no formula will do?", "searches"),
    "adaptive": ("When has demand shifted enough to replan?", "your_reset"),
    "sharing": ("Should two hospitals lend each other stock?", "your_levels"),
}


def cards() -> HTML:
    """Give the cards, each a link to its chapter."""
    parts = []
    for number, model in enumerate(MODELS, start=1):
        question, name = _CARDS[model]
        explorer = getattr(part_of(model, "explorers"), name)()
        shown = {key: True for key, c in explorer._controls.items() if c.reveals}
        file = frames.save(Redrawer().image(explorer.figure(**shown)[0]))
        parts.append(
            f'<a href="../notebooks/{number:02}_{model}.html">'
            f'<img src="../_pictures/{file}" alt="A figure from chapter {number}.">'
            f"<span><b>{number}.</b> {question}</span></a>"
        )
    return HTML(
        f'<nav class="humops-cards" aria-label="Chapters">{"".join(parts)}</nav>'
    )
