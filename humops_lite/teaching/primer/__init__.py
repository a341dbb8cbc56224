"""What the opening chapter shows and asks. It has no model of its own."""

from humops_lite.teaching.primer.exercises import (
    kits,
    stronger_truck,
    supplier,
    wrong_size,
)
from humops_lite.teaching.primer.explorers import newsvendor, road, truck

__all__ = [
    "kits",
    "newsvendor",
    "road",
    "stronger_truck",
    "supplier",
    "truck",
    "wrong_size",
]
