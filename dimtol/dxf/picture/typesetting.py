"""Sets text for the picture, with the widths and spacing from which the reader makes its boxes."""

import re
from collections.abc import Iterator, Sequence

from dimtol.dxf.fonts import text_width
from dimtol.dxf.format_codes import Line, Run
from dimtol.dxf.picture.picture_parts import Figure, Part, Words
from dimtol.dxf.picture.signs import SIGNS
from dimtol.dxf.reading.text_entities import STACK_HEIGHT, WRAP_SLACK, Anchor, line_start, wraps
from dimtol.dxf.transform import Transform

_UNDERLINE = 0.2  # capital heights below the baseline
_WORD = re.compile(r"[\u3000-\u9fff] *|[^ \u3000-\u9fff]+ *| +")
# A sign is drawn and not typed. A row of blanks is as wide in every font.
_PIECE = re.compile(f"([{''.join(SIGNS)}]| {{2,}})")


def typeset(paragraphs: Sequence[Line], height: float, anchor: Anchor) -> list[Part]:
    lines = (line for paragraph in paragraphs for line in _wrapped(paragraph, anchor.column_width))
    parts: list[Part] = []
    y = 0.0
    for number, line in enumerate(lines):
        line_height, leading = anchor.line_room(line, height)
        y -= line_height + (leading if number else 0)
        parts += _set_line(line, line_start(line, _width(line), anchor), y + line_height / 2)
    place = Transform(y=-y * anchor.shares[1]).then(Transform.placing(anchor.point, anchor.rotation))
    return [part.moved(place) for part in parts]


def _width(line: Line) -> float:
    return sum(run.width for run in line)


def _wrapped(paragraph: Line, column_width: float) -> Iterator[Line]:
    if not wraps(paragraph, column_width):
        yield paragraph
        return
    line: Line = []
    for word in _words(paragraph):
        ink = _width([*word[:-1], word[-1]._replace(text=word[-1].text.rstrip())])
        if line and _width(line) + ink > column_width * (1 + WRAP_SLACK) / 2:
            yield _joined(line)
            line = []
        line += word
    yield _joined(line)


def _words(paragraph: Line) -> Iterator[Line]:
    """What stays on one line: a change of font inside a word is no place to wrap."""
    word: Line = []
    for run in paragraph:
        for text in [run.text] if run.divider else _WORD.findall(run.text):
            word.append(run._replace(text=text))
            if not run.divider and (text[-1] == " " or "\u3000" <= text[-1] <= "\u9fff"):
                yield word
                word = []
    if word:
        yield word


def _joined(line: Line) -> Line:
    joined: Line = []
    for run in line:
        if joined and not run.divider and joined[-1][1:] == run[1:]:
            run = run._replace(text=joined.pop().text + run.text)
        joined.append(run)
    return joined


def _set_line(line: Line, x: float, middle: float) -> Iterator[Part]:
    baseline = middle - max((run.height for run in line if not run.divider), default=0) / 2
    for run in line:
        if run.divider:
            yield from _set_stack(run, x, middle)
        else:
            yield from _set_run(run, x, baseline)
        if run.underlined and not run.divider:
            y = baseline - _UNDERLINE * run.height
            yield Figure.through([(x, y), (x + run.width, y)])
        x += run.width


def _set_stack(stack: Run, x: float, middle: float) -> Iterator[Part]:
    """A fraction is centred on its bar; deviations start level, and a bare zero stands under the other's digits."""
    reach = STACK_HEIGHT * stack.height / 2
    for text, baseline in ((stack.text, middle + reach - stack.height), (stack.lower, middle - reach)):
        half = stack._replace(text=text, lower="")
        spare = stack.width - half.width
        sign = stack._replace(text="+", lower="").width if text == "0" else 0
        yield from _set_run(half, x + (spare / 2 if stack.divider == "/" else min(sign, spare)), baseline)
    if stack.divider == "/":
        yield Figure.through([(x, middle), (x + stack.width, middle)])


def _set_run(run: Run, x: float, baseline: float) -> Iterator[Words]:
    stretch = run.height * run.width_factor
    for piece in _PIECE.split(run.text):
        if text := piece.strip():
            indent = text_width(piece[: piece.index(text)], run.font) * stretch
            natural = text_width(text)
            place = Transform(stretch * text_width(text, run.font) / natural, 0, 0, run.height, x + indent, baseline)
            yield Words(text, natural, place)
        x += text_width(piece, run.font) * stretch
