"""Turns a drawing's texts and dimtol's messages into HTML. Whatever they hold stays text."""

import re

from markupsafe import Markup, escape

from dimtol.dxf.picture.signs import SIGNS
from dimtol.report.lines import visible

_STACK = re.compile(r"⟦([^⟦⟧]*)\^([^⟦⟧]*)⟧|⟦([^⟦⟧/]*)/([^⟦⟧]*)⟧")
_SIGN = re.compile(f"[{''.join(SIGNS)}]")
_CODE = re.compile(r"`([^`]+)`")
SETTINGS = {
    "general": "Default general tolerance",
    "units": "Units",
    "correct": "Correct wrong deviations",
    "time-limit": "Time limit",
}
"""The flags that messages advise, with their labels on the pages."""
_FLAG = re.compile(rf"`?(?<![\w-])--({'|'.join(SETTINGS)})\b`?")
_FEWER_JOBS = re.compile(r"--jobs 1")


def without_controls(value: object) -> object:
    """A control character could turn the rest of a line round, or make a file name look like another."""
    if isinstance(value, str) and not isinstance(value, Markup) and not value.isprintable():
        return "\n".join(map(visible, value.split("\n")))
    return value


def printed(text: str) -> Markup:
    """Set stacks one half above the other, and draw signs. They stay in the text, to copy and find."""

    def sign(match: re.Match[str]) -> str:
        drawn = f'<svg viewBox="-12 -120 140 140" aria-hidden="true"><path d="{SIGNS[match[0]]}"/></svg>'
        return f'<span class="sign"><span>{match[0]}</span>{drawn}</span>'

    def stack(match: re.Match[str]) -> str:
        style, upper, lower = ("", *match.group(1, 2)) if match[1] is not None else (" barred", *match.group(3, 4))
        return f'<span class="stack{style}"><span>{upper}</span> <span>{lower}</span></span>'

    return Markup(_SIGN.sub(sign, _STACK.sub(stack, str(escape(without_controls(text))))))


def advice(message: str) -> Markup:
    """Print a message, with a link to the setting in place of each flag, and `code` set as such."""
    link = '<a class="setting" href="#settings" data-setting="{}">{}</a>'
    text = _FLAG.sub(lambda flag: "the setting " + link.format(flag[1], SETTINGS[flag[1]]), str(printed(message)))
    return Markup(_CODE.sub(r"<code>\1</code>", _FEWER_JOBS.sub("this drawing alone", text)))
