"""How numbers are printed in tables, labels and claims. NaN is printed as nothing."""

import math


def significant(value: float, digits: int = 3) -> str:
    """Such as 0.0123, 1.20 or 1234."""
    if not math.isfinite(value):
        return "" if math.isnan(value) else "∞"
    if value == 0:
        return "0"
    rounded = float(f"{value:.{digits - 1}e}")
    exponent = math.floor(math.log10(abs(rounded)))
    if not -4 < exponent < 6:
        return scientific(value, digits)
    return f"{value:.{max(0, digits - 1 - exponent)}f}"


def scientific(value: float, digits: int = 2) -> str:
    """Such as 1e-4 or 2.5e-7."""
    if value == 0 or not math.isfinite(value):
        return significant(value)
    mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
    return f"{float(mantissa):g}e{int(exponent)}"


def short(value: float) -> str:
    """Three digits at most, for parameters: 0.17, 2.5e-7, 12000."""
    return f"{float(f'{value:.3g}'):g}" if 1e-3 <= abs(value) < 1e5 else scientific(value, 3)


def fixed(value: float, decimals: int = 0) -> str:
    return f"{value:.{decimals}f}" if math.isfinite(value) else significant(value)
