"""The page's part of Methods."""

import streamlit as st


def methods() -> None:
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
