"""Numbers, doses with units, ranges, open classes, and steps such as "Week 3"."""

import math
import re
from dataclasses import dataclass, replace
from itertools import pairwise

from .words import rungs

_DAY = 24.0
# Each unit's kind and size. Labels in several units are given in the smallest of them.
_UNITS = {
    name: (kind, size)
    for kind, sizes in {
        "mass": {"ng": 1e-3, "ug mcg": 1.0, "mg": 1e3, "g": 1e6, "kg": 1e9},
        "volume": {"ul": 1.0, "ml": 1e3, "l": 1e6},
        "length": {"nm": 1e-3, "um": 1.0, "mm": 1e3, "cm": 1e4, "m": 1e6, "km": 1e9},
        "time": {
            "s sec second": 1 / 3600,
            "min minute": 1 / 60,
            "h hr hour": 1.0,
            "d day": _DAY,
            "w wk week": 7 * _DAY,
            "mo month": 365.25 / 12 * _DAY,
            "y yr year": 365.25 * _DAY,
        },
    }.items()
    for names, size in sizes.items()
    for name in names.split()
}
# Words that make a number after them an amount or a step. After others it is a name: "Site 3".
_STEP = re.compile(
    r"(?:(?:week|wk|day|month|year|yr|hour|minute|time|age|aged|dose|grade|stage|level|visit|wave|"
    r"phase|period|quarter|quartile|quintile|decile|tertile|score|rating|rank|cycle|round|"
    r"semester|trimester|term|depth|temp|temperature|ph|bmi|size|conc|parity|"
    r"woche|tag|jahr|monat|semaine|jour|annee|mois|semana|dia|ano|mes)s?(?![a-z])[ _.:=]*|"
    r"(?:y|fy|x)[ _.]?(?=(?:1[6-9]|2[01])\d\d$))"
)
_SHORT_STEP = re.compile(r"([dhmntwx])[ _]?(\d+(?:\.\d+)?)")
_NOTHING = re.compile(r"none|zero|nil|control|placebo|vehicle|untreated|baseline|never")
_SPELLED = rungs(
    "zero < one/first/once < two/second/twice < three/third < four/fourth < five/fifth <"
    "six/sixth < seven/seventh < eight/eighth < nine/ninth < ten/tenth"
)
_SPELLED_NUMBER = re.compile(rf"(?<![\d] )\b({'|'.join(_SPELLED)})\b")
_ROMAN = rungs("0 < i < ii < iii < iv < v < vi < vii < viii < ix < x < xi < xii")
_FEET = re.compile(r"(\d) ?(?:'|ft\.?)(?: ?(\d\d?) ?(?:\"|''|in\.?)?)?")

_NUMBER = re.compile(
    r"(?P<digits>(?:(?<![^\s(\[,;<>=])[-+]|(?<=\d-)-)?"
    r"(?:[1-9]\d{0,2}(?:,\d{3})+(?!\d)(?:\.\d+)?|[1-9]\d{0,2}(?:\.\d{3}){2,}|"
    r"[1-9]\d{0,2}(?: \d{3})+(?!\d)|\d+(?:[.,]\d+)?|\.\d+)(?:e[-+]?\d{1,2})?)"
    r"(?:(?P<thousands>k)\b|(?:st|nd|rd|th)\b)?"
)
_INTERVAL = re.compile(r"[(\[] ?([-+.\de]+|-inf) ?[,;] ?([-+.\de]+|\+?inf) ?[)\]]")
_UNIT = r"(?P<unit>[^#<>+]*?)"
_SHAPES = [
    (shape, re.compile(pattern))
    for shape, pattern in (
        (
            "range",
            r"(?:from |between |>=? ?)?# ?(?P<first_unit>[a-z%°]*?) ?"
            r"(?:-|to|and|or|bis|a|\.\.|<=? ?[a-z]+(?= ?<))? ?"
            rf"(?:<=? ?|under |less than )?# ?{_UNIT}",
        ),
        ("up to", rf"(?:<=|=<|up to|at most|bis) ?# ?{_UNIT}"),
        (
            "up to",
            rf"# ?{_UNIT} ?(?:or|and|&) (?:less|fewer|under|below|younger|lower|earlier)\b.*",
        ),
        ("below", rf"(?:<|under|below|before|unter|(?:less|fewer|younger) than) ?# ?{_UNIT}"),
        ("from", rf"(?:>=|=>|at least|ab) ?# ?{_UNIT}"),
        (
            "from",
            rf"# ?{_UNIT} ?(?:\+|plus|(?:or|and|&) (?:more|over|above|older|up|higher|later)).*",
        ),
        ("above", rf"(?:>|over|above|after|uber|(?:more|greater|older) than) ?# ?{_UNIT}"),
        ("point", rf"# ?{_UNIT}"),
    )
]


@dataclass(frozen=True)
class _Span:
    shape: str
    low: float
    high: float
    low_unit: str = ""
    unit: str = ""


def quantity_values(texts: list[str]) -> list[float] | None:
    if steps := _short_steps(texts):
        return steps
    nothing = [bool(_NOTHING.fullmatch(text)) for text in texts]
    amounts = _without_step([t for t, zero in zip(texts, nothing, strict=True) if not zero])
    spans = []
    for text in amounts:
        if not (span := _span(text)):
            return None
        spans.append(span)
    if len(spans) < 2 or sum(nothing) > 1 or not (alike := _in_one_unit(spans)):
        return None
    if any(nothing):
        alike.insert(nothing.index(True), _Span("point", 0, 0))
    return _middles(alike)


def _short_steps(texts: list[str]) -> list[float] | None:
    """D0, D7, D14 and N0, N60, N120 are amounts, where T0, T1, T2 may be any treatments."""
    matches = [match for text in texts if (match := _SHORT_STEP.fullmatch(text))]
    if len(matches) < len(texts) or len({match[1] for match in matches}) > 1:
        return None
    values = [float(match[2]) for match in matches]
    return values if min(values) == 0 and max(values) >= 2 * len(values) else None


def _without_step(texts: list[str]) -> list[str]:
    steps = [_STEP.match(text) for text in texts]
    if len({step[0].rstrip("s _.:=") for step in steps if step}) > 1:
        return texts
    rests = [text[step.end() :] if step else text for text, step in zip(texts, steps, strict=True)]
    if all(rest in _ROMAN for rest in rests) and (any(steps) or "ii" in rests):
        return [str(_ROMAN[rest]) for rest in rests]
    return rests


def _span(text: str) -> _Span | None:
    if interval := _INTERVAL.fullmatch(text):
        return _bracketed(interval[1], interval[2])
    text = re.sub(r"[$€£¥₹] ?", "", text).strip()
    text = _SPELLED_NUMBER.sub(lambda match: str(_SPELLED[match[1]]), text)
    text = _FEET.sub(lambda match: str(12 * int(match[1]) + int(match[2] or 0)), text)
    # The 2 of "kg/m2" belongs to the unit.
    text = re.sub(r"(?<=[a-z])m([23])\b|(?<=[/ ])m([23])\b", "m", text)
    found = list(_NUMBER.finditer(text))
    if not found or "#" in text:
        return None
    numbers = [_number(match) for match in found]
    if found[-1]["thousands"] and not found[0]["thousands"] and numbers[0] * 1000 < numbers[-1]:
        numbers[0] *= 1000
    skeleton = _NUMBER.sub("#", text)
    for shape, pattern in _SHAPES:
        if (match := pattern.fullmatch(skeleton)) and all(map(math.isfinite, numbers)):
            unit = _singular(match["unit"])
            first_unit = _singular(match.groupdict().get("first_unit") or "")
            if first_unit in _UNITS or first_unit in ("", unit):
                return _Span(shape, numbers[0], numbers[-1], first_unit or unit, unit)
    return None


def _bracketed(start: str, end: str) -> _Span | None:
    try:
        low, high = float(start), float(end)
    except ValueError:
        return None
    if math.isinf(low):
        return None if math.isinf(high) else _Span("below", high, high)
    return _Span("above", low, low) if math.isinf(high) else _Span("range", low, high)


def _number(match: re.Match[str]) -> float:
    digits = match["digits"].replace(" ", "")
    if re.match(r"[-+]?[1-9]\d{0,2},\d{3}(?!\d)", digits):
        digits = digits.replace(",", "")
    elif digits.count(".") > 1:
        digits = digits.replace(".", "")
    return float(digits.replace(",", ".")) * (1000 if match["thousands"] else 1)


def _singular(unit: str) -> str:
    unit = re.sub(r" (?:old|of age|ago)$", "", unit.strip(" ._"))
    return re.sub(r"(?<=\w\w)s\b|(?<=child)ren", "", unit).replace("people", "person")


def _in_one_unit(spans: list[_Span]) -> list[_Span] | None:
    units = {unit for span in spans for unit in (span.low_unit, span.unit) if unit}
    if len(units) < 2:
        return spans
    # "mg/kg" and "g/kg" convert as "mg" and "g" do.
    parts = {unit: re.split(r"(?=[/ ])", unit, maxsplit=1) for unit in units}
    if not all(head in _UNITS for head, *_ in parts.values()):
        return None
    if len({(_UNITS[head][0], *rest) for head, *rest in parts.values()}) > 1:
        return None
    if any(span.high and not span.unit for span in spans):
        return None
    sizes = {unit: _UNITS[head][1] for unit, (head, *_) in parts.items()}
    factor = {unit: size / min(sizes.values()) for unit, size in sizes.items()} | {"": 1.0}
    return [
        replace(s, low=round(s.low * factor[s.low_unit], 9), high=round(s.high * factor[s.unit], 9))
        for s in spans
    ]


def _middles(spans: list[_Span]) -> list[float] | None:
    """An open class is taken to be as wide as the class next to it."""
    side = {"below": -1, "up to": -1, "from": 1, "above": 1}
    order = sorted(
        range(len(spans)),
        key=lambda i: (spans[i].low + spans[i].high, side.get(spans[i].shape, 0)),
    )
    ranked = [spans[i] for i in order]
    if any(s.low > s.high for s in spans) or any(a.high > b.low for a, b in pairwise(ranked)):
        return None
    values = [(span.low + span.high) / 2 for span in spans]
    for place, (i, span) in enumerate(zip(order, ranked, strict=True)):
        if not (direction := side.get(span.shape)):
            continue
        beyond = ranked[place + 1 :] if direction > 0 else ranked[:place]
        if beyond:
            # Only "None" may lie below "Less than 5".
            if direction > 0 or [other.high for other in beyond] != [0]:
                return None
            values[i] = span.high / 2
            continue
        inner = ranked[place - direction]
        width = inner.high - inner.low
        if not width and span.shape in ("below", "above"):
            width = 2.0 if span.low.is_integer() else abs(span.low)
        if direction < 0 < span.low:
            width = min(width, span.low)
        values[i] += direction * width / 2
    return values
