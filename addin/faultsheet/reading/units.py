"""Units as people type them, and their worth in the unit that we calculate in.

A year is 8,760 hours and a month 730. A FIT is one failure in 1e9 hours. The other factors are exact by definition
(the international inch, pound and US gallon; the standard atmosphere). Persian spellings are model-translated.
"""

import functools
import re
from collections.abc import Callable, Mapping
from typing import NamedTuple

from faultsheet.analysis.study import HOUR, HOURS_IN_A_YEAR
from faultsheet.cells.text import plain
from faultsheet.patterns import pattern

YEAR = "year"
HOURS_IN = {
    "second": 1 / 3600,
    "minute": 1 / 60,
    HOUR: 1.0,
    "day": 24.0,
    "week": 168.0,
    "month": 730.0,
    YEAR: HOURS_IN_A_YEAR,
}
PERCENT = 0.01
_ATMOSPHERE = 1.01325  # bar
_PSI = 0.06894757293168361  # bar


class Unit(NamedTuple):
    """A number in this unit is worth ``number x scale x factor + offset``.

    `scale` is a multiplier that is written out, such as % or x10^-6. `basis` is the unit of time in a rate or a time,
    the currency of a sum of money, and the kind (mass, volume) of anything else. It is empty for a scale alone.
    """

    factor: float = 1.0
    basis: str = ""
    scale: float = 1.0
    offset: float = 0.0

    def convert(self, number: float) -> float:
        return number * self.scale * self.factor + self.offset


class Measure(NamedTuple):
    """A kind of quantity. `find` gives the unit for a spelling without spaces, and `examples` are for messages."""

    name: str
    examples: str
    find: Callable[[str], Unit | None]

    def unit(self, text: str) -> Unit | None:
        """The unit, if the text is one of this measure and nothing else.

        >>> RATE.unit("per 10^6 h"), TIME.unit("months").convert(6), round(HOLE.unit("in").convert(4), 9)
        (Unit(factor=1.0, basis='hour', scale=1e-06, offset=0.0), 4380.0, 101.6)
        """
        if len(text) > 60:
            return None
        spelling = _spelling(text)
        return self.find(spelling) or self.find(re.sub("^in|^برحسب", "", spelling))


def _spelling(text: str) -> str:
    """Lower case, with no spaces, brackets or full stops, and with ^ before a raised number."""
    text = re.sub("[⁺⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+", lambda raised: "^" + raised[0], text)
    text = plain(text).translate(str.maketrans("٪×·*", "%xxx"))
    return re.sub(r"[\s()\[\]]|\.(?!\d)", "", text)


def _listed(spellings: Mapping[str, str]) -> Callable[[str], str | None]:
    """Finds the name that a spelling stands for. Each name has its other spellings, separated by commas."""

    @functools.cache  # made when first needed
    def by_spelling() -> dict[str, str]:
        return {_spelling(word): name for name, words in spellings.items() for word in (name, *words.split(","))}

    return lambda spelling: by_spelling().get(spelling)


_time_called = _listed(
    {
        "second": "s, sec, secs, seconds, ثانیه",
        "minute": "min, mins, minutes, دقیقه",
        HOUR: "h, hr, hrs, hours, ساعت",
        "day": "d, days, روز",
        "week": "wk, wks, weeks, هفته",
        "month": "mo, mon, mos, mth, mths, months, ماه",
        YEAR: "y, yr, yrs, years, a, annum, سال",
    }
)
_SMALL_SCALES = {"%": PERCENT, "percent": PERCENT, "pct": PERCENT, "درصد": PERCENT, "‰": 1e-3, "ppm": 1e-6}
_LARGE_SCALES = {"thousand": 1e3, "million": 1e6, "billion": 1e9, "هزار": 1e3, "میلیون": 1e6, "میلیارد": 1e9}
# Only a negative power is plain: "x10^6" above a probability could mean multiplied by, or to be multiplied by.
_NEGATIVE_POWER = pattern(r"x?(?:10\^?|1?e)-(\d{1,2})")
_POSITIVE_POWER = pattern(r"(?:10\^|1?e)\+?(\d{1,2})")
_COUNTED = "failures?|events?|occurrences?|times?|demands?|faults?|f|خرابی|بار|مرتبه"
_PER = "/|per|every|in|درهر|در|بر|a(?=year|month|week|day)"
_PER_TIME = pattern(rf"(?P<scale>.*?)(?:{_COUNTED}|1)?(?:{_PER})(?P<span>.+)")
_TIME_TO_MINUS_ONE = pattern(r"(?P<scale>.*?)(?P<span>[a-z]+)\^?-1")
_NAMED_RATES = {
    "fit": Unit(basis=HOUR, scale=1e-9),
    "fits": Unit(basis=HOUR, scale=1e-9),
    "fpmh": Unit(basis=HOUR, scale=1e-6),
    **dict.fromkeys(("pa", "annual", "annually", "yearly", "سالانه"), Unit(factor=1 / HOURS_IN_A_YEAR, basis=YEAR)),
}
_NO_UNIT = pattern(r"(per|1?/|on)(demand|operation|opportunity|task)|pfd|probability|fraction|dimensionless")


def _scale(spelling: str) -> Unit | None:
    if spelling in _SMALL_SCALES:
        return Unit(scale=_SMALL_SCALES[spelling])
    power = _NEGATIVE_POWER.fullmatch(spelling)
    return Unit(scale=float(f"1e-{power[1]}")) if power else None


def _time(spelling: str) -> Unit | None:
    name = _time_called(spelling)
    return Unit(factor=HOURS_IN[name], basis=name) if name else None


def _count(spelling: str) -> float | None:
    """How many units of time a rate is per: the 10^6 of "per 10^6 h"."""
    if not spelling:
        return 1.0
    power = _POSITIVE_POWER.fullmatch(spelling)
    if power:
        return float(f"1e{power[1]}")
    if spelling == "106":
        return None  # 10^6 that has lost its raised 6
    if re.fullmatch(r"[1-9]\d{0,11}|[1-9]\d{0,2}(,000){1,3}", spelling):
        return float(spelling.replace(",", ""))
    return _LARGE_SCALES.get(spelling)


def _rate(spelling: str) -> Unit | None:
    """Per hour."""
    if spelling in _NAMED_RATES:
        return _NAMED_RATES[spelling]
    parts = _TIME_TO_MINUS_ONE.fullmatch(spelling) or _PER_TIME.fullmatch(spelling)
    if parts is None:
        return _scale(spelling)
    multiplier = _scale(parts["scale"]) if parts["scale"] else Unit()
    span = parts["span"]
    for start in range(len(span)):
        count, time = _count(span[:start]), _time_called(span[start:])
        if multiplier and count and time:
            return Unit(factor=1 / HOURS_IN[time], basis=time, scale=multiplier.scale / count)
    return None


def _frequency(spelling: str) -> Unit | None:
    """Per year."""
    rate = _rate(spelling)
    if rate and rate.basis:
        return rate._replace(factor=HOURS_IN_A_YEAR / HOURS_IN[rate.basis])
    return rate


def _probability(spelling: str) -> Unit | None:
    """The papers give probabilities "per year", and data books "per demand". Neither changes the number."""
    if _NO_UNIT.fullmatch(spelling):
        return Unit()
    frequency = _frequency(spelling)
    return frequency if frequency and frequency.basis in ("", YEAR) else None


def _risk(spelling: str) -> Unit | None:
    return _frequency(re.sub("^(fatalities|deaths)", "", spelling))


def _seconds(spelling: str) -> Unit | None:
    time = _time(spelling)
    return time._replace(factor=round(time.factor * 3600)) if time else None


_currency_called = _listed(
    {
        "dollars": "$, us$, usd, dollar, دلار",
        "euros": "€, eur, euro, یورو",
        "pounds": "£, gbp",
        "rials": "irr, rial, ریال",
        "tomans": "toman, تومان",
        **{code: code for code in ("cad", "aud", "chf", "nok", "sek", "dkk", "jpy", "cny", "inr", "aed", "sar")},
    }
)
_MONEY_SCALES = {"": 1.0, "k": 1e3, "m": 1e6, **_LARGE_SCALES}


def _money(spelling: str) -> Unit | None:
    """A currency, which is never converted, with k or million beside it, and perhaps "per year"."""
    amount = re.sub(r"(/|per|a|در)(y|yr|year|annum|سال)$|^annual$", "", spelling)
    if not amount:
        return Unit() if spelling else None
    for word, scale in _MONEY_SCALES.items():
        for currency in (amount.removeprefix(word), amount.removesuffix(word)):
            has_the_word = len(currency) + len(word) == len(amount)
            name = _currency_called(currency) or ""
            if has_the_word and (not currency or name):
                return Unit(basis=name, scale=scale)
    return None


def measure(name: str, examples: str, worth: Mapping[str, float | tuple[float, float]]) -> Measure:
    """A measure from each unit's spellings, separated by commas, and its factor, or its factor and offset."""

    @functools.cache  # made when first needed, as most studies use few of the measures
    def by_spelling() -> dict[str, Unit]:
        table = {}
        for spellings, value in worth.items():
            factor, offset = value if isinstance(value, tuple) else (value, 0.0)
            for word in spellings.split(","):
                table[_spelling(word).replace("^", "")] = Unit(factor=factor, basis=name, offset=offset)
        return table

    return Measure(name, examples, lambda spelling: by_spelling().get(spelling.replace("^", "")))


def either(first: Measure, second: Measure) -> Measure:
    """For a column that takes two kinds, such as a mass or a volume. The `basis` of a value says which it is."""
    return Measure(
        name=f"{first.name} or {second.name}",
        examples=f"{first.examples}; {second.examples}",
        find=lambda spelling: first.find(spelling) or second.find(spelling),
    )


SHARE = Measure("a plain number", "%", _scale)
PROBABILITY = Measure("probability", "%", _probability)
TIME = Measure("time", "h, days, months or years", _time)  # hours
RATE = Measure("rate", "/h, per year, FIT or per 10^6 h", _rate)  # per hour
FREQUENCY = Measure("frequency", "per year, per month or /h", _frequency)  # per year
RISK = Measure("risk", "per year", _risk)  # per year
SECONDS = Measure("time", "s or min", _seconds)
MONEY = Measure("money", "$, k$ or million", _money)

_METRES = {
    "m, metre, metres, meter, meters, متر": 1.0,
    "mm, millimetres, millimeters, میلیمتر": 1e-3,
    "cm, سانتیمتر": 1e-2,
    "km, کیلومتر": 1e3,
    'in, inch, inches, ", اینچ': 0.0254,
    "ft, foot, feet": 0.3048,
}
LENGTH = measure("length", "m, mm, ft or in", _METRES)  # m
HOLE = measure("length", "mm, cm or in", {words: metres * 1000 for words, metres in _METRES.items()})  # mm
AREA = measure(  # m2
    "area",
    "m2, ha or ft2",
    {"m2, sq m, sqm, متر مربع": 1.0, "ha, hectare, hectares, هکتار": 1e4, "km2": 1e6, "ft2, sq ft": 0.3048**2},
)
VOLUME = measure(  # m3
    "volume",
    "m3, L or bbl",
    {
        "m3, متر مکعب": 1.0,
        "l, litre, litres, liter, liters, لیتر": 1e-3,
        "ft3": 0.3048**3,
        "US gal": 0.003785411784,
        "bbl, barrel, barrels, بشکه": 42 * 0.003785411784,
    },
)
MASS = measure(  # kg
    "mass",
    "kg, t or lb",
    {"kg, کیلوگرم": 1.0, "g": 1e-3, "t, te, tonne, tonnes, تن": 1e3, "lb, lbs": 0.45359237},
)
INVENTORY = either(MASS, VOLUME)
PRESSURE = measure(  # bar gauge; a unit that says neither is gauge too, but for atm
    "pressure",
    "barg, bara, psig, psia or kPa",
    {
        "bar, barg, bar gauge, بار": 1.0,
        "bara, bar abs": (1.0, -_ATMOSPHERE),
        "mbar, mbarg": 1e-3,
        "psi, psig": _PSI,
        "psia": (_PSI, -_ATMOSPHERE),
        "Pa": 1e-5,
        "kPa, kPag": 1e-2,
        "kPaa, kPa abs": (1e-2, -_ATMOSPHERE),
        "MPa, MPag": 10.0,
        "MPaa, MPa abs": (10.0, -_ATMOSPHERE),
        "atm": (_ATMOSPHERE, -_ATMOSPHERE),
    },
)
TEMPERATURE = measure(  # °C
    "temperature",
    "°C, K or °F",
    {
        "°C, ºC, C, deg C, celsius, سلسیوس, درجه سانتیگراد": 1.0,
        "K, kelvin, کلوین": (1.0, -273.15),
        "°F, ºF, F, deg F, fahrenheit": (5 / 9, -32 * 5 / 9),
    },
)
SPEED = measure(  # m/s
    "speed",
    "m/s, km/h, mph or knots",
    {
        "m/s, متر بر ثانیه": 1.0,
        "km/h, kph": 1 / 3.6,
        "mph": 0.44704,
        "kn, kt, knot, knots": 1852 / 3600,
        "ft/s": 0.3048,
    },
)
HEAT_FLUX = measure("heat flux", "kW/m2 or W/m2", {"kW/m2, kW m-2, kW per m2": 1.0, "W/m2, W m-2": 1e-3})  # kW/m2


def _per_area(area: str) -> str:
    counted = [f"{who}{per}{area}" for who in ("", "people", "persons", "person", "p") for per in ("/", " per ")]
    return ",".join([*counted, f"1/{area}"])


PEOPLE_PER_AREA = measure(  # per m2
    "population density",
    "per m2, per ha or per km2",
    {_per_area("m2"): 1.0, _per_area("ha"): 1e-4, _per_area("km2"): 1e-6},
)
_ALL = (RATE, TIME, LENGTH, AREA, VOLUME, MASS, PRESSURE, TEMPERATURE, SPEED, HEAT_FLUX, PEOPLE_PER_AREA)


def is_a_unit(text: str) -> bool:
    """Whether the text is a unit of any measure."""
    spelling = _spelling(text)
    return len(text) <= 60 and any(each.find(spelling) for each in _ALL)


def is_a_bare_power(text: str) -> bool:
    """Whether the text is a number such as 1e-5. That is a scale only under Unit, or in a header's brackets."""
    return bool(re.fullmatch(r"1e-\d+", plain(text)))


def per(time: Unit, of: Measure) -> Unit | None:
    """The rate or frequency that is "per" this unit of time: a header or a Unit column may say only "hours"."""
    return of.unit(f"per {time.basis}")
