"""The formulas, the assumptions, the references, and where the sources are wrong."""

import streamlit as st

from core.independence.forms import FORMS
from ui.frame import page

with page("Methods", "How are the answers worked out?"):
    st.write(
        "A p-value says how often data at least this far from a hypothesis would arise if the "
        "hypothesis held. It is not the chance that the hypothesis is true, and a large p does "
        "not prove it."
    )
    independence, goodness, exact, gaps, errors, references = st.tabs(
        [
            "Independence",
            "Goodness of fit",
            "Exact p",
            "Gap filling",
            "Errors in the sources",
            "References",
        ]
    )

with independence:
    st.write(
        r"A table has counts $n_{ij}$, row totals $r_i$, column totals $c_j$ and grand total $n$. "
        "With R rows and C columns, df = (R − 1)(C − 1). These formulas all give one number:"
    )
    for form in FORMS.values():
        name, formula = st.columns([1, 3], vertical_alignment="center")
        name.write(f"**{form.name}**")
        formula.latex(form.latex)
    st.write(
        """
**Assumptions.** Each case is counted once, independently of the others. The χ² curve is a good
approximation when no expected count is below 1 and at most a fifth are below 5 (Cochran's rule).
Otherwise the answer uses the exact p.

**Follow-up.** Cramér's V is $\\sqrt{X^2 / (n \\min(R-1, C-1))}$, from the uncorrected X², with an
interval from the noncentral χ² distribution. Cells are tested by adjusted residuals with Holm's
correction. Power also comes from the noncentral χ² distribution.
"""
    )

with goodness:
    st.latex(r"X^2=\sum_i\frac{(o_i-e_i)^2}{e_i}\qquad G=2\sum_i o_i\ln\frac{o_i}{e_i}")
    st.write(
        """
With k categories, df = k − 1 − the number of parameters estimated from the same counts. Expected
values are rescaled to the observed total. The assumptions are those of the test of independence.

- **The printed table** gives only a range for p, and only up to df = 20.
- **The χ² curve** gives the area of its tail, for any df, however small that area is.
- **The exact p** adds the multinomial probabilities of every outcome at least as extreme. It takes
  the shares as known, so it does not allow for estimated parameters.

**Fitted distributions.** Sparse tails are pooled until each bin expects 5 values. When parameters
are estimated, the answer uses a seeded parametric bootstrap, which repeats the fit on samples drawn
from the fitted distribution. For continuous data p depends on the bins.
"""
    )

with exact:
    st.write(
        """
An exact test ranks every outcome that has the same totals, by its probability (Fisher's test, or
Fisher–Freeman–Halton beyond 2×2), by X² or by G. It adds the probabilities of those that rank at
least as extreme as yours, ties included. Every such p is labelled with its kind:

- **Exact**: right to one part in a million.
- **Bounded**: certain to lie in a range no wider than 1% of p.
- **Simulated**: estimated from seeded random samples, with a 99% interval. A p too small to
  simulate is given as an upper bound.

Which kind you get depends on a count of the work, not on the clock, so it is the same on every
computer.
"""
    )

with gaps:
    st.write(
        r"The paper models each value as a product, $u_{ij}\approx a_i b_j$, and picks the factors "
        "by the margins or by minimising one of these sums over the observed cells:"
    )
    st.latex(
        r"\begin{aligned}S^2&=\sum(u-ab)^2&&\text{absolute error}\\"
        r"V^2&=\sum\frac{(u-ab)^2}{(ab)^2}&&\text{relative error}\\"
        r"X^2&=\sum\frac{(u-ab)^2}{ab}&&\text{in between}\end{aligned}"
    )
    st.write(
        """
They run to convergence here. Paper mode follows the published start and step counts instead, and
reproduces the published tables.

**The best fill** weighs several models by how well they account for the observed cells, and shrinks
weakly supported effects towards the average. Each fill gets a 95% prediction interval.

**Assumptions.** Whether a cell is missing must not depend on its value: under a detection limit
every fill is too high. A cell can be filled only if observed cells connect its row to its column.
"""
    )

with errors:
    st.write(
        """
**The C² paper** (Amoyedo, Yahya and Adeoye)
- C² is Pearson's X² rearranged. The claim of greater accuracy comes from rounding by hand, as does
  the same claim for James's form.
- Table 2 prints 50.3125, having used 400 for a column total of 500. The statistic is 22.5.
- Table 4 prints X² = 5.9487 beside C² = 5.9322. Both are 5.93222.
- In Table 6, “beta” is p and “power” is 1 − p. The first row's power is 0.273, not 0.825.

**The printed table** (Orwant)
- A full stop in place of a comma fuses 13.34 and 16.22 in the row for df = 14; we part them.
- The row for df = 18 has 7.00 for 7.015, and fifteen other entries are one off in the last digit.
  We keep these as printed.
- It words p as the chance that the data are random, which p is not.

**The gap-filling experiment** (Jäntschi and Gill)
- A value in every row and column is not enough: they must also be connected. Nearly half of the
  paper's random draws are not.
- The published program stalls or never ends on about half of the connected draws.
- The published minima have not converged: S² is 3.1283, not 3.4052; V² is 0.0078, not 0.0089; and
  X² is 0.1585, not 0.1751.
- It never scores the cells that it hid. Its S² fill is off by 4.04 there (RMSE), and by 0.43 on the
  cells that it kept.
"""
    )

with references:
    st.write(
        """
- F. E. Amoyedo, W. B. Yahya and A. O. Adeoye, *Simplified chi-square statistic (C-square)*.
- C. James III, *Generalized form of the N by M contingency test*, 1981–2001.
- L. Jäntschi and R. Gill (contributors), *Chi square statistic*, Encyclopedia entry. This is “the
  paper” on the gap-filling page.
- J. Orwant, *Statistics::ChiSquare* 0.100, a Perl module, 1995.

Each example's source is named under its table.
"""
    )
