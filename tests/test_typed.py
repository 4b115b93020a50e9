from decimal import Decimal

import pytest

from dimtol.model.settings import Settings
from dimtol.model.sheet import Units
from dimtol.typed_callouts import resolve_typed


@pytest.mark.parametrize(("units", "upper"), [(None, "0.505"), (Units.MM, "12.827")])
def test_a_callout_in_inches_stays_in_inches_unless_units_are_chosen(units, upper):
    (result,) = resolve_typed(['1/2" ±.005'], Settings(units=units))
    assert result.characteristics[0].upper_limit == Decimal(upper)
