"""Answer scales: ladders of fixed words, and graded ones such as "Somewhat unlikely"."""

import re

from .words import rungs, words

_LADDERS = [
    rungs(ladder)
    for ladder in (
        "never < almost never/hardly ever < very rarely < rarely/seldom < once in a while <"
        "occasionally < sometimes/some of the time < about half the time/half the time <"
        "regularly < fairly often/quite often < often/frequently < very often/very frequently <"
        "usually/most of the time/mostly < almost always/nearly always <"
        "always/all the time/all of the time",
        "none/no/not at all/absent/nothing/none at all/nothing at all < minimal/trace/very little <"
        "not much/not very much <"
        "a little/little/a little bit/slight/a bit/few/a few/only a little <"
        "mild < some/somewhat < moderate/a moderate amount/a fair amount/moderately <"
        "quite a bit/quite a lot/moderately severe < marked/much/many/a lot/heavy < severe/most <"
        "very severe/very much/a great deal < extreme/extremely/critical/profound/all/completely <"
        "fatal",
        "none/control/placebo/zero/no < lowest < very low < low/lo/lower/light < below average <"
        "lower middle/medium low/low medium <"
        "medium/med/mid/middle/moderate/average/normal/intermediate <"
        "upper middle/medium high < above average < high/hi/upper/higher/heavy <"
        "very high < highest",
        "terrible/awful < very poor/very bad < poor/bad < below average < fair <"
        "average/ok/okay/neutral/satisfactory/acceptable/adequate/neither good nor poor/"
        "neither good nor bad < above average < good < very good < great < excellent < outstanding",
        "xxs < xs/extra small/very small/tiny < s/small < m/medium < l/large/big <"
        "xl/extra large/very large < xxl",
        "much worse < worse/worsened/deteriorated < somewhat worse <"
        "slightly worse/a little worse <"
        "same/the same/about the same/no change/unchanged/stable <"
        "slightly better/a little better < somewhat better < better/improved <"
        "much better/much improved",
        "definitely not/definitely no < probably not/probably no <"
        "might or might not/maybe/possibly < probably/probably yes < definitely/definitely yes",
        "no < maybe/sometimes/partly < yes",
        "not at all < several days < more than half the days < nearly every day",
        "sd < d < n < a < sa",
        "much too little/far too little < too little < about right < too much < much too much/"
        "far too much",
        "unimportant < of little importance < moderately important < important < very important",
        "detractor < passive < promoter",
        "underweight < normal/normal weight/healthy/healthy weight < overweight < obese",
        "infant < child/children < teen/teenager/adolescent/youth < young/young adult <"
        "adult/adults/middle/middle aged < old/older/senior/seniors/elderly",
        "freshman < sophomore < junior < senior < graduate",
        "beginner/novice < basic < intermediate < advanced < expert",
        "fail < pass < merit/credit < distinction < high distinction",
        "early morning < morning < noon/midday < afternoon < evening < night",
        "early < mid/middle/on time < late",
        "short < medium/average < long/tall",
        "cold < cool < mild < warm < hot",
        "before/pre < during < after/post",
        "never/non/never smoked < former/ex < current/light < moderate < heavy",
        "nie < selten < manchmal/gelegentlich < oft/haufig < sehr oft < immer",
        "jamais < rarement < parfois < souvent < toujours",
        "nunca < casi nunca < raramente/rara vez < a veces/as vezes < a menudo/frecuentemente <"
        "casi siempre < siempre/sempre",
        "niedrig/gering/faible/bas/bajo/baja/baixo < mittel/moyen/medio/media <"
        "hoch/eleve/haut/alto/alta",
        "stimme uberhaupt nicht zu/stimme gar nicht zu < stimme nicht zu < stimme eher nicht zu <"
        "teils teils/weder noch/neutral < stimme eher zu < stimme zu <"
        "stimme voll zu/stimme voll und ganz zu",
        "pas du tout daccord < pas daccord < plutot pas daccord <"
        "neutre/ni daccord ni pas daccord < plutot daccord < daccord < tout a fait daccord",
        "totalmente en desacuerdo/muy en desacuerdo < en desacuerdo <"
        "neutral/ni de acuerdo ni en desacuerdo < de acuerdo < muy de acuerdo <"
        "totalmente de acuerdo",
    )
]
# The first pattern that a label holds gives its level.
_SCHOOLING = [
    (level, re.compile(pattern))
    for level, pattern in (
        (0, r"^(none|no (formal )?(education|schooling|qualifications?))$"),
        (2, r"(less than|some|no|below) (high school|secondary|hs)"),
        (4, r"some (college|university)"),
        (6, r"bachelor|undergrad|^college|^university|tertiary|^higher"),
        (3, r"high school|secondary|^hs\b"),
        (1, r"primary|elementary"),
        (5, r"associate"),
        (9, r"doctor(ate|al)|^ph ?d"),
        (7, r"master"),
        (8, r"graduate"),
    )
]
_PERIODS = {"hour": 8760, "day": 365, "week": 52, "fortnight": 26, "month": 12, "year": 1}
_EVERY = {"hourly": "hour", "daily": "day", "weekly": "week", "fortnightly": "fortnight"}
_EVERY |= {"monthly": "month", "yearly": "year", "annually": "year", "everyday": "day"}
_TIMES = {"once": 1, "once or twice": 1.5, "twice": 2, "a few times": 3, "several times": 3.5}
_HOW_OFTEN = re.compile(
    r"(?P<less>less (?:often )?than |almost )?(?P<more>more than )?(?:about |at least )?"
    rf"(?:(?P<times>{'|'.join(_TIMES)})|"
    r"(?P<count>\d{1,3})(?: (?:to |or )?\d+)? (?:times?|days?))?"
    rf" ?(?:a|an|per|each|every) (?P<period>{'|'.join(_PERIODS)})(?: or (?:less|more))?"
)

_STRENGTH = rungs(
    "not at all < not < not very/not too/not so/not that/not really < slightly/a little/a bit/"
    "mildly/lean < somewhat/tend to/partly/partially < moderately < fairly/rather <"
    "mostly/quite/pretty < < very/strongly/highly/very much/much/a lot <"
    "extremely/very strongly/a great deal < completely/totally/entirely/absolutely/definitely"
)
_DENIALS = _STRENGTH["not very"]
_ADVERB = "|".join(sorted(filter(None, _STRENGTH), key=len, reverse=True))
_GRADED = re.compile(rf"(?:(?:yes|no) )?(?:({_ADVERB})\b ?)?(.*?)(?: ?\b({_ADVERB}|at all))?")
_MIDDLE = re.compile(r"neutral|neither\b.*|undecided|indifferent|mixed|moderate|about right")
_OPPOSITES = {
    pair.partition("/")[0]: pair.partition("/")[2].split("/")
    for pair in re.findall(
        r"\S+",
        "oppose/support/favor/favour opposed/supportive bad/good poor/good difficult/easy "
        "hard/easy negative/positive false/true worse/better less/more low/high weak/strong "
        "sad/happy liberal/conservative decreased/increased",
    )
}
_OFF_SCALE = re.compile(
    r"(i )?(dont|do not|cant|cannot) (know|say|remember|recall|tell)\b.*|(i )?(would )?"
    r"(prefer|rather) not\b.*|(not sure|unsure|no opinion|no answer|no response|refused|declined|"
    r"not applicable|does not apply|not (stated|answered|known|reported)|unknown|missing|blank|"
    r"others?|dk|na|nan|n a)( .*)?|.* n a|weiss nicht|keine angabe|ne sai[st] pas|no sabe.*|ns nc|"
    r"undecided|"
)


def says_no_answer(text: str) -> bool:
    return bool(_OFF_SCALE.fullmatch(words(text)))


def scale_values(texts: list[str]) -> list[float] | None:
    """The answers' ranks, from 1."""
    names = [words(text) for text in texts]
    for read in (_on_a_ladder, _how_often, _graded, _schooling):
        heights = read(names)
        if heights and len(set(heights)) == len(names):
            return [float(sorted(heights).index(height) + 1) for height in heights]
    return None


def _on_a_ladder(names: list[str]) -> list[float] | None:
    # Letters such as S and M could stand for anything, and Yes and No are no scale.
    are_letters = max(map(len, names)) == 1 and set(names) != {"s", "m", "l"}
    if are_letters or set(names) == {"yes", "no"}:
        return None
    for forms in (names, _without_shared_words(names)):
        for ladder in _LADDERS:
            if all(form in ladder for form in forms):
                return [ladder[form] for form in forms]
    return None


def _without_shared_words(names: list[str]) -> list[str]:
    """Makes "Low income" and "High income" into "low" and "high". Letters stay names: "Site M"."""
    split = [name.split() for name in names]
    longer = [set(parts) for parts in split if len(parts) > 1]
    shared = set.intersection(*longer) if len(longer) > 1 else set()
    rests = [" ".join(word for word in parts if word not in shared) for parts in split]
    return names if min(map(len, rests)) < 2 else rests


def _how_often(names: list[str]) -> list[float] | None:
    """In times a year."""
    rates: list[float] = []
    for name in names:
        spelled = " ".join(f"every {_EVERY[w]}" if w in _EVERY else w for w in name.split())
        if match := _HOW_OFTEN.fullmatch(spelled):
            times = int(match["count"]) if match["count"] else _TIMES.get(match["times"], 1)
            nudge = 0.9 if match["less"] else 1.1 if match["more"] else 1
            rates.append(times * _PERIODS[match["period"]] * nudge)
        elif name in ("never", "rarely", "less often"):
            rates.append(0 if name == "never" else 0.1)
        else:
            return None
    return rates


def _graded(names: list[str]) -> list[float] | None:
    """Degrees of one word ("Not at all sure" to "Very sure"), or of a word and its opposite."""
    parts = {name: _degree_and_word(name) for name in names if not _MIDDLE.fullmatch(name)}
    heads = sorted({head for _, head in parts.values()} - {""})
    if len(heads) == 2:
        negative = next((a for a, b in (heads, heads[::-1]) if _is_opposite(a, b)), None)
        if negative is None or any(degree <= _DENIALS for degree, _ in parts.values()):
            return None
    elif len(heads) > 2 or len(parts) < 2:
        return None
    else:
        # With one side only, "Strongly disagree" is still the low end.
        negative = next((head for head in heads if head.startswith("disag")), None)
    if sorted(names) == heads and not heads[0].endswith("agree"):
        # "True" and "False" are two sides, and no scale.
        return None
    heights = {
        name: (degree - _DENIALS - 0.5) * (-1 if head == negative else 1)
        for name, (degree, head) in parts.items()
    }
    return [heights.get(name, 0) for name in names]


def _degree_and_word(name: str) -> tuple[int, str]:
    match = _GRADED.fullmatch(name)
    before, head, after = match.groups("") if match else ("", name, "")
    return _STRENGTH["not at all" if after == "at all" else before or after], head


def _is_opposite(negative: str, positive: str) -> bool:
    prefixed = [prefix + positive for prefix in ("un", "dis", "in", "im", "ir")]
    return negative in prefixed or positive in _OPPOSITES.get(negative, ())


def _schooling(names: list[str]) -> list[float] | None:
    levels = [next((n for n, pattern in _SCHOOLING if pattern.search(name)), -1) for name in names]
    return None if -1 in levels else [float(level) for level in levels]
