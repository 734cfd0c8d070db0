"""What a column of the grid's data counts: carbon or money, per kWh or MWh."""

import re
import unicodedata
from enum import StrEnum
from typing import NamedTuple

from fjsp_desktop.files.shops.reading.unit_conversion import KILOGRAMS, kilograms_in
from fjsp_desktop.model import Units

_PER = r"\s*(?:/|_|\s|per|pro|par)+\s*([km])\s?wh"
_MASSES = {"kilogram": "kg", "gram": "g", "gramme": "g", "gramm": "g", "tonne": "t", "pound": "lb"}
_CARBON = re.compile(
    rf"(?<![a-z])(kg|g|t|lb|{'|'.join(_MASSES)})s?[ _]?(?:of )?(?:eq\.? ?)?"
    rf"(?:co2[ _-]?(?:eq?|äq|equivalents?)?\.?)?{_PER}"
)
_PRICE = re.compile(
    rf"([€$£¥]|(?<![a-z])(?:cents?|pence|euro?|[a-zøö]{{3}}|ct|rp|kr|p|c|¢|元))\.?{_PER}"
)
_CURRENCY = re.compile(r"[€$£¥]|EUR|USD|GBP|CHF|[DNS][KOE]K|PLN|CZK|HUF|RON|BGN|AUD|CAD|JPY|CNY")
_CENTS = re.compile(r"(?i)\b(?:cents?|pence|[øö]re)\b|(?<=[(\[])(?:ct|rp|p|c|¢)(?=[)\]])")
_OF_CARBON = re.compile("carbon|co2|emission|intensit|moer|ghg|碳")
_OF_PRICES = re.compile(
    "price|prei[sz]|prix|precio|pre[cç]o|prezzo|prijs|tarif|cost|lb?mp|rrp|spot|价"
)
_OF_NEITHER = re.compile("percent|%|share|index|estimat")
_SIGNS = {"eur": "€", "euro": "€", "usd": "$", "gbp": "£", "元": "¥", "kr": "kr"}
_HUNDREDTHS = {"ct": "€", "cent": "", "cents": "", "c": "", "¢": "$", "p": "£", "pence": "£"}
_HUNDREDTHS |= {"øre": "kr", "öre": "kr", "ore": "kr", "rp": "CHF"}


class Quantity(StrEnum):
    """What a series gives for each kWh."""

    CARBON = "carbon"
    PRICE = "price"


class ValueUnit(NamedTuple):
    """`factor` turns a value into kg, or into `currency`, per kWh."""

    quantity: Quantity
    text: str
    factor: float
    currency: str = ""

    def factor_in(self, units: Units) -> float:
        """What turns a value into the carbon unit of a shop, or into money, per kWh."""
        is_carbon = self.quantity == Quantity.CARBON
        return self.factor / ((is_carbon and kilograms_in(units.carbon)) or 1.0)


USUAL_UNITS = {
    Quantity.CARBON: ("g/kWh", "kg/kWh", "lb/kWh", "g/MWh", "kg/MWh", "t/MWh", "lb/MWh"),
    Quantity.PRICE: ("€/kWh", "€/MWh", "ct/kWh", "£/kWh", "£/MWh", "p/kWh", "$/kWh", "$/MWh"),
}


def parse_unit(text: str) -> ValueUnit | None:
    """The unit that a text names anywhere, such as `gCO₂eq/kWh` or `[EUR/MWh]`."""
    folded = unicodedata.normalize("NFKC", text).lower()
    match = _CARBON.search(folded)
    if match and not (match[1] == "pound" and quantity_of(text) == Quantity.PRICE):
        mass, (per, factor) = _MASSES.get(match[1], match[1]), _energy(match[2])
        return ValueUnit(Quantity.CARBON, f"{mass}/{per}", KILOGRAMS[mass] * factor)
    if match := next(filter(_names_money, _PRICE.finditer(folded)), None):
        return _price_in(match[1], match[2] == "m")
    if quantity_of(text) == Quantity.PRICE and (match := re.search(_PER, folded)):
        return _price(match[1] == "m", text)
    return None


def quantity_of(header: str) -> Quantity | None:
    """What a header's words say that it counts."""
    folded = unicodedata.normalize("NFKC", header).lower()
    if _OF_NEITHER.search(folded):
        return None
    if _OF_PRICES.search(folded):
        return Quantity.PRICE
    return Quantity.CARBON if _OF_CARBON.search(folded) else None


def likely_unit(quantity: Quantity, typical: float, header: str) -> ValueUnit:
    """The unit in which a value of that size is usual. No grid emits 5 kg per kWh."""
    if quantity == Quantity.PRICE:
        return _price(typical > 5 and not _CENTS.search(header), header)
    if "moer" in header.lower():  # WattTime's marginal rate.
        return ValueUnit(quantity, "lb/MWh", KILOGRAMS["lb"] / 1000)
    mass = "g" if typical > 5 else "kg"
    return ValueUnit(quantity, f"{mass}/kWh", KILOGRAMS[mass])


def bare_price(is_per_mwh: bool) -> ValueUnit:
    """A price in no named currency."""
    per, factor = _energy("m" if is_per_mwh else "k")
    return ValueUnit(Quantity.PRICE, f"price per {per}", factor)


def is_unit_or_currency(text: str) -> bool:
    """Whether a text, such as one after a number, says what a value counts."""
    return _CURRENCY.fullmatch(text) is not None or parse_unit(text) is not None


def _names_money(match: re.Match[str]) -> bool:
    """Three letters that are no known currency count as one in `INR/kWh`, but not in `Net kWh`."""
    word, rest = match[1], match[0][len(match[1]) :]
    is_known = word in _SIGNS or word in _HUNDREDTHS or _CURRENCY.fullmatch(word.upper())
    return bool(is_known or (word not in ("per", "pro", "par") and re.search("/|p[ea]r|pro", rest)))


def _price(is_per_mwh: bool, text: str) -> ValueUnit:
    """A price in the currency, or its cents, that a text names anywhere, if it does."""
    match = _CENTS.search(text) or _CURRENCY.search(text)
    return _price_in(match[0].lower(), is_per_mwh) if match else bare_price(is_per_mwh)


def _price_in(word: str, is_per_mwh: bool) -> ValueUnit:
    per, factor = _energy("m" if is_per_mwh else "k")
    if word in _HUNDREDTHS:
        return ValueUnit(Quantity.PRICE, f"{word}/{per}", factor / 100, _HUNDREDTHS[word])
    currency = _SIGNS.get(word, word.upper())
    return ValueUnit(Quantity.PRICE, f"{currency}/{per}", factor, currency)


def _energy(letter: str) -> tuple[str, float]:
    return ("MWh", 0.001) if letter == "m" else ("kWh", 1.0)
