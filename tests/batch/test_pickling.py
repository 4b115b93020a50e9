import pickle
from dataclasses import dataclass, field
from decimal import Decimal

from dimtol.batch.pickling import pickled
from dimtol.model.location import Location


@dataclass(slots=True)
class Counter:
    name: str
    step: int
    count: int = field(default=0, init=False)


@dataclass(slots=True)
class Doubled:
    width: int
    height: int

    def __post_init__(self):
        self.width *= 2


def test_values_come_back_whole_and_shared_ones_stay_shared():
    place = Location(("2A",), "Model", 1.0, 2.0, zone="B3")
    first, second, number = pickle.loads(pickled([place, place, Decimal("0.10")]))
    assert (first, first.zone, str(number)) == (place, "B3", "0.10")
    assert first is second


def test_what_its_arguments_would_not_build_again_comes_back_as_it_was():
    counter = Counter("holes", 1)
    counter.count = 4
    assert pickle.loads(pickled([counter, Doubled(1, 2)])) == [counter, Doubled(1, 2)]
