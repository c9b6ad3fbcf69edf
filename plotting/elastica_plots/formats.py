"""How numbers are printed in tables, labels and claims. NaN is printed as nothing."""

import math
from collections.abc import Sequence

_MOST_WRITTEN_OUT = 1e12  # A diverging run has numbers of hundreds of digits.
_LEAST_WRITTEN_OUT = 1e-5  # In seconds, that is less than any run takes.
_WIDEST_RANGE = 100  # Beyond this ratio, the largest number would get digits that mean nothing.


def _exponent(value: float, digits: int) -> int:
    """Of ten, once the value is rounded."""
    return int(f"{value:.{digits - 1}e}".split("e")[1])


def significant(value: float, digits: int = 3) -> str:
    """Such as 0.0123, 1.20 or 1234."""
    if not math.isfinite(value):
        return "" if math.isnan(value) else "∞" if value > 0 else "-∞"
    if value == 0:
        return "0"
    exponent = _exponent(value, digits)
    if not -4 < exponent < 6:
        return scientific(value, digits)
    return f"{value:.{max(0, digits - 1 - exponent)}f}"


def scientific(value: float, digits: int = 2, trim: bool = True) -> str:
    """Such as 1e-4 or 2.5e-7; without `trim`, 1.0e-4."""
    if value == 0 or not math.isfinite(value):
        return significant(value)
    mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
    return f"{f'{float(mantissa):g}' if trim else mantissa}e{int(exponent)}"


def short(value: float) -> str:
    """Three digits at most, for parameters: 0.17, 2.5e-7, 12000."""
    return f"{float(f'{value:.3g}'):g}" if 1e-3 <= abs(value) < 1e5 else scientific(value, 3)


def fixed(value: float, decimals: int = 0) -> str:
    if not abs(value) < _MOST_WRITTEN_OUT:
        return significant(value)
    return f"{round(value, decimals) + 0.0:.{decimals}f}"  # The sum turns -0.0 into 0.0.


def positional(value: float, digits: int = 3) -> str:
    """As `significant`, but 0.000916 for 9.16e-4, which would look the largest in its column."""
    if not _LEAST_WRITTEN_OUT <= abs(value) < 1:
        return significant(value, digits)
    return fixed(value, digits - 1 - _exponent(value, digits))


def alike(values: Sequence[float], digits: int = 3) -> list[str]:
    """With the decimals that the smallest needs for its `digits`, unless sizes differ too much."""
    sizes = [abs(value) for value in values if 0 < abs(value) < math.inf]
    smallest = positional(min(sizes, default=0), digits)
    if "e" in smallest or max(sizes, default=0) > _WIDEST_RANGE * min(sizes, default=0):
        return [positional(value, digits) for value in values]
    return [fixed(value, len(smallest.partition(".")[2])) for value in values]
