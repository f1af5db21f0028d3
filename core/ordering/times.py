"""Months, weekdays, seasons, quarters, dates and times of day."""

import re
from collections.abc import Callable
from datetime import date
from itertools import pairwise

from .words import rungs, words

# English, German, French, Spanish, Italian, Portuguese and Dutch.
_MONTHS = rungs(
    "january/januar/janvier/enero/gennaio/janeiro/januari <"
    "february/februar/fevrier/febrero/febbraio/fevereiro/februari <"
    "march/marz/mrz/mars/marzo/marco/maart/mrt < april/avril/abril/aprile <"
    "may/mai/mayo/maggio/maio/mei < june/juni/juin/junio/giugno/junho <"
    "july/juli/juillet/julio/luglio/julho < august/aout/agosto/augustus <"
    "september/septembre/septiembre/settembre/setembro <"
    "october/oktober/octobre/octubre/ottobre/outubro < november/novembre/noviembre/novembro <"
    "december/dezember/decembre/diciembre/dicembre/dezembro"
)
_WEEKDAYS = rungs(
    "monday/montag/lundi/lunes/lunedi/segunda/segunda feira/maandag/mo <"
    "tuesday/dienstag/mardi/martes/martedi/terca/terca feira/dinsdag/tu/di <"
    "wednesday/weds/mittwoch/mercredi/miercoles/mercoledi/quarta/quarta feira/woensdag/we/mi <"
    "thursday/donnerstag/jeudi/jueves/giovedi/quinta/quinta feira/donderdag/th/do <"
    "friday/freitag/vendredi/viernes/venerdi/sexta/sexta feira/vrijdag/fr <"
    "saturday/samstag/samedi/sabado/sabato/zaterdag/sa <"
    "sunday/sonntag/dimanche/domingo/domenica/zondag/su/so"
)
_SEASONS = rungs("spring/fruhling/printemps < summer/sommer/ete < autumn/fall/herbst < winter")


def _with_abbreviations(names: dict[str, int]) -> dict[str, int]:
    meanings: dict[str, set[int]] = {}
    for name, position in names.items():
        for length in (3, 4, 5):
            meanings.setdefault(name[:length], set()).add(position)
    return {short: min(found) for short, found in meanings.items() if len(found) == 1} | names


_MONTHS, _WEEKDAYS = _with_abbreviations(_MONTHS), _with_abbreviations(_WEEKDAYS)
# Two labels such as "Mo" and "Sa" are as likely to be codes for places.
_FEWEST_TWO_LETTER_DAYS = 4

_YEAR = r"(?P<year>1[6-9]\d\d|2[01]\d\d)"
_ANY_YEAR = r"(?P<year>\d{4}|\d\d)"
_NAME = r"(?P<name>[a-z]{3,10})\.?"
_DAY = r"(?P<day>\d\d?)(?:st|nd|rd|th)?"
_MONTH = r"(?P<month>\d\d?)"
_DATES = [
    re.compile(pattern)
    for pattern in (
        rf"x?{_YEAR}[-/.]{_MONTH}[-/.]{_DAY}(?:[ t](?P<hour>\d\d):(?P<minute>\d\d)(?::00)?)?",
        rf"{_YEAR}(?:[-/]|[-_ ]?m)(?P<month>\d\d)",
        rf"{_MONTH}[-/]{_YEAR}",
        rf"{_NAME}[-/ _]?{_YEAR}",
        rf"{_YEAR}[-/ _]?{_NAME}",
        rf"{_NAME}(?:-| ?')(?P<year>\d\d)",
        rf"{_DAY}\.?[- ]?{_NAME}(?:,?[- ]?{_ANY_YEAR})?",
        rf"{_NAME} {_DAY}(?:,? {_YEAR})?",
        rf"(?:fy ?)?{_YEAR}[-/ _:]?q(?P<quarter>[1-4])",
        rf"(?:q|qtr ?|quarter )(?P<quarter>[1-4])[-/ _']*(?:fy ?)?{_ANY_YEAR}",
        rf"(?P<quarter>[1-4])q ?{_ANY_YEAR}",
        rf"{_YEAR}[- ]?w(?P<week>\d\d?)",
    )
]
_DAY_FIRST = re.compile(rf"{_DAY}[-/.]{_MONTH}[-/.]{_ANY_YEAR}")
_MONTH_FIRST = re.compile(rf"{_MONTH}[-/.]{_DAY}[-/.]{_ANY_YEAR}")
_SPLIT_YEAR = re.compile(rf"(?:fy ?)?{_YEAR}[-/](?P<next>\d\d|\d{{4}})")
_QUARTER = re.compile(r"q(?:tr)?\.? ?([1-4])")
_CLOCK = re.compile(r"(\d\d?)(?=:| ?[ap])(?::([0-5]\d))?(?::00)? ?(?:([ap])\.?m\.?)?")


def time_values(texts: list[str]) -> list[float] | None:
    return (
        _round_a_cycle(texts, _MONTHS)
        or _round_a_cycle(texts, _WEEKDAYS)
        or _round_a_cycle(texts, _SEASONS)
        or _each(texts, _split_year)
        or _each(texts, _quarter)
        or _each(texts, _hour)
        or _dates(texts)
    )


def _each(texts: list[str], read: Callable[[str], float | None]) -> list[float] | None:
    values = []
    for text in texts:
        if (value := read(text)) is None:
            return None
        values.append(value)
    return values


def _round_a_cycle(texts: list[str], names: dict[str, int]) -> list[float] | None:
    """An unbroken run such as November to February starts where the run does."""
    found = _each(texts, lambda text: names.get(words(text)))
    if not found or (len(texts) < _FEWEST_TWO_LETTER_DAYS and min(map(len, texts)) < 3):
        return None
    period = max(names.values()) + 1
    starts = [value for value in found if (value - 1) % period not in found]
    first = starts[0] if len(starts) == 1 else 0
    return [float(value + 1 + period * (value < first)) for value in found]


def _split_year(text: str) -> float | None:
    match = _SPLIT_YEAR.fullmatch(text)
    if match and str(int(match["year"]) + 1).endswith(match["next"]):
        return int(match["year"]) + 0.5
    return None


def _quarter(text: str) -> float | None:
    return float(match[1]) if (match := _QUARTER.fullmatch(text)) else None


def _hour(text: str) -> float | None:
    if not (match := _CLOCK.fullmatch(text)):
        return None
    hour = int(match[1]) % 12 + 12 * (match[3] == "p") if match[3] else int(match[1])
    return hour + int(match[2] or 0) / 60


def _dates(texts: list[str]) -> list[float] | None:
    for pattern in _DATES:
        if values := _in_years(texts, pattern):
            return values
    readings = [v for pattern in (_DAY_FIRST, _MONTH_FIRST) if (v := _in_years(texts, pattern))]
    orders = {tuple(sorted(range(len(texts)), key=values.__getitem__)) for values in readings}
    # 01/02 may be in January or February: the order must not hang on that.
    return min(readings, key=_unevenness) if len(orders) == 1 else None


def _unevenness(values: list[float]) -> float:
    ordered = sorted(values)
    widest = max(b - a for a, b in pairwise(ordered))
    return widest / (ordered[-1] - ordered[0] or 1)


def _in_years(texts: list[str], pattern: re.Pattern[str]) -> list[float] | None:
    return _each(
        texts, lambda text: _years(m.groupdict()) if (m := pattern.fullmatch(text)) else None
    )


def _years(parts: dict[str, str]) -> float | None:
    year = int(parts.get("year") or 2000)
    if year < 100:
        year += 2000 if year < 69 else 1900
    if "quarter" in parts:
        return year + (int(parts["quarter"]) - 1) / 4
    if "week" in parts:
        return year + (int(parts["week"]) - 1) / 53
    month = _MONTHS.get(parts["name"], -1) + 1 if "name" in parts else int(parts["month"])
    try:
        day = date(year, month, int(parts.get("day") or 1))
    except ValueError:
        return None
    if "day" not in parts:
        return year + (month - 1) / 12
    hours = int(parts.get("hour") or 0) + int(parts.get("minute") or 0) / 60
    return 1970 + ((day - date(1970, 1, 1)).days + hours / 24) / 365.2425
