"""The page's part of Methods."""

import streamlit as st

from core.independence.forms import FORMS


def methods() -> None:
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
