"""A search for fits, from numbers and members as people type them."""

from decimal import Decimal

from dimtol.config.values import millimetres
from dimtol.model.errors import NotationError, SettingsError
from dimtol.model.numbers import plain
from dimtol.model.sheet import Units
from dimtol.model.size import Fit, Zone
from dimtol.resolve.fits import find_fits
from dimtol.resolve.size_limits import resolve_sizes


def search_fits(size: object, least: object, most: object, hole: str | None, shaft: str | None) -> tuple[Fit, ...]:
    nominal = millimetres(size)
    return find_fits(
        nominal,
        None if least is None else millimetres(least),
        None if most is None else millimetres(most),
        hole=_member(nominal, hole),
        shaft=_member(nominal, shaft),
    )


def _member(nominal: Decimal, text: str | None) -> str | Zone | None:
    if text is None:
        return None
    if text.strip()[:1].isalpha():
        return text.strip()
    try:
        sizes = resolve_sizes(f"{plain(nominal)} {text}", Units.MM)
    except NotationError:
        sizes = ()
    if len(sizes) != 1 or sizes[0].nominal != nominal or sizes[0].lower_limit is None or sizes[0].upper_limit is None:
        raise SettingsError(f'"{text}" is neither a class, such as H7, nor deviations in mm, such as 0/-0.01.')
    return Zone(None, nominal, sizes[0].upper_limit - nominal, sizes[0].lower_limit - nominal)
