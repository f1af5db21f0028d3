"""The forms in which labels are compared."""

import re
import unicodedata

_PUNCTUATION = str.maketrans("–—−‐‑’′″μ", "-----''\"u")
_CAMEL_HUMP = re.compile(r"(?<=[a-z]{3})(?=[A-Z][a-z])")


def folded(label: object) -> str:
    """Lower case, without accents, with one kind of dash and single spaces."""
    text = (
        _CAMEL_HUMP.sub(" ", str(label)[:200])
        .replace("≥", ">=")
        .replace("≤", "<=")
        .replace("″", '"')
    )
    text = unicodedata.normalize("NFKD", text.casefold()).translate(_PUNCTUATION)
    return " ".join("".join(c for c in text if not unicodedata.combining(c)).split())


def words(text: str) -> str:
    """A folded label without punctuation."""
    return " ".join(re.findall(r"[^\W_]+", text.replace("'", "")))


def rungs(ladder: str) -> dict[str, int]:
    """The position of each name in "low/small < high/large"."""
    return {
        name.strip(): position
        for position, rung in enumerate(ladder.split("<"))
        for name in rung.split("/")
    }
