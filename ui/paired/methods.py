"""The page's part of Methods."""

import streamlit as st


def methods() -> None:
    st.write(
        "Each pair is counted once: $n_{ij}$ pairs were in category $i$ the first time and $j$ the "
        "second. Only those off the diagonal say anything about change."
    )
    st.latex(
        r"\text{McNemar}=\frac{(n_{12}-n_{21})^2}{n_{12}+n_{21}}\qquad"
        r"\text{Bowker}=\sum_{i<j}\frac{(n_{ij}-n_{ji})^2}{n_{ij}+n_{ji}}"
    )
    st.latex(r"\text{Stuart–Maxwell}=d^\top V^{-}d\qquad\kappa=\frac{p_o-p_e}{1-p_e}")
    st.write(
        r"""
- **Two categories.** With no change, a pair that differs is as likely to go either way, like a fair
  coin. The exact p is twice the smaller binomial tail. The answer uses the mid-p, which counts the
  outcome that was seen by half (Fagerland, Lydersen and Laake, *The McNemar test for binary
  matched-pairs data: mid-p and asymptotic are better than exact conditional*, 2013).
- **More categories.** Stuart–Maxwell asks whether the shares changed. $d$ holds the row totals
  minus the column totals. $V$ has $-(n_{ij}+n_{ji})$ off its diagonal, and rows that add up to 0;
  df is its rank. With few pairs that differ, the answer uses its exact p.
- **Bowker's test** asks more: whether as many go from $i$ to $j$ as back, for every two categories.
  Two with no moves between them cost no df.
- **The change** in a share has Newcombe's score interval for pairs. Beyond two categories,
  Bonferroni's correction makes all the intervals hold at once.
- **Cohen's kappa** compares the share of pairs that agree, $p_o$, with the share $p_e$ that
  unrelated ratings would give. Weighted kappa gives near misses part credit, so it needs
  categories that are in order.
"""
    )
