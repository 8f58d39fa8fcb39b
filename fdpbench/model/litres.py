"""Amounts of fuel, which are exact to the millilitre."""

from .units import AmountUnit


def millilitres(litres: float) -> int:
    """Amounts are exact to 0.001, so they are added and compared as whole millilitres."""
    return round(litres * 1000)


def in_litres(amount: int, unit: AmountUnit = "l") -> str:
    """Millilitres as a person reads them: '27,820 l'. Where amounts are weighed, they are grams."""
    whole, part = divmod(amount, 1000)
    return f"{whole:,}.{part:03}".rstrip("0").rstrip(".") + f" {unit}"
