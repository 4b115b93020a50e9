import pytest
from drafting import add_dimension, add_note, new_drawing, sheet_of

from dimtol.model.sheet import Units
from dimtol.recognise.sheet_units import decide_units

NO_HEADER, INCH, MM = 0, 1, 4


def sheet(header, sizes, notes=(), **style):
    doc = new_drawing()
    doc.units = header
    for index, text in enumerate(sizes):
        add_dimension(doc.modelspace(), 2, text, (0, 30 * index), **style)
    for index, text in enumerate(notes):
        add_note(doc.modelspace(), text, (0, -50 - 30 * index))
    return sheet_of(doc)


@pytest.mark.parametrize(
    ("header", "sizes", "notes", "style", "expected"),
    [
        (NO_HEADER, [], [], {}, "mm"),
        (MM, ["50 ±IT12/2"], [], {}, "mm"),
        (MM, ["1 1/2", "Ø3/8"], [], {}, "inch"),
        (INCH, ["25 H7", "40"], [], {}, "mm"),
        (INCH, ["12.50"], ["ALL DIMENSIONS IN mm"], {}, "mm"),
        (INCH, ["2,55", "7,25"], [], {}, "mm"),
        (MM, ["Ø8 ±0.1"], [], {"dimtxt": 0.25}, "mm"),
        (MM, ["2.125", "0.850"], [], {}, "mm"),
        (NO_HEADER, ["0.000", "0.000", "0.000", "18.3", "40.25"], [], {}, "mm"),
        (MM, ["25"], ["DIMENSIONS IN BRACKETS ARE IN INCHES", "THREAD DIMENSIONS IN INCHES"], {}, "mm"),
        (INCH, ["<>"], [], {"dimtxt": 0.12, "dimlfac": 25.4}, "mm"),
        (MM, ["1.250 ±.005", ".75"], [], {}, "inch"),
        (MM, ["2.50"], ["DIMENSIONS ARE IN\\PINCHES [MM]"], {}, "inch"),
        (MM, ["3'-1\"", '6"'], [], {}, "inch"),
        (MM, ["<>"], [], {"dimlfac": 1 / 25.4}, "inch"),
        (NO_HEADER, ["2.38", "3.00"], [], {"dimtxt": 0.18}, "inch"),
        (NO_HEADER, ["2.38"], ["UNITS", "INCH"], {}, "inch"),
        (NO_HEADER, [], ["Ø.500 ±.002"], {}, "inch"),
    ],
)
def test_clear_evidence(header, sizes, notes, style, expected):
    assert decide_units(sheet(header, sizes, notes, **style), None) == (expected, "")


def test_a_metric_title_block_round_an_inch_drawing():
    units, doubt = decide_units(sheet(NO_HEADER, ["0.728", "1.010"], ["UNIT : MM"], dimtxt=0.03), None)
    assert units == "mm"
    assert doubt == (
        'For mm: the note "UNIT : MM". For inch: small sizes with three decimals or more, lettering 0.03 high.'
    )


def test_a_choice_settles_a_conflict():
    conflicting = sheet(MM, ["25"], ["Maße in mm", "DIMENSIONS IN INCHES"])
    assert decide_units(conflicting, None)[1]
    assert decide_units(conflicting, Units.INCH) == ("inch", "")
