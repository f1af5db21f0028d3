"""Table 6 of Amoyedo, Yahya and Adeoye, "Simplified chi-square statistic (C-square)", checked."""

import math
from dataclasses import dataclass

from ..pvalue import PValue, chi2_tail
from .planning import chi2_power

# Degrees of freedom, C² and "power", as printed.
_PRINTED = (
    (1, 1.838235, 0.824841966),
    (1, 21.70868, 0.999996826),
    (2, 13.52252, 0.998842231),
    (2, 13.05502, 0.998537357),
    (4, 55.08785, 1.0),
    (6, 136.3834, 1.0),
)


@dataclass(frozen=True)
class PowerLine:
    """``power`` is at α = 0.05, for an effect whose noncentrality is the statistic."""

    statistic: float
    df: int
    printed_power: float
    p: PValue
    one_minus_p: float
    power: float


def paper_power_table() -> list[PowerLine]:
    lines = []
    for df, statistic, printed in _PRINTED:
        p = chi2_tail(statistic, df)
        power = chi2_power(math.sqrt(statistic), 1, df)
        lines.append(PowerLine(statistic, df, printed, p, 1 - p.value, power))
    return lines
