"""What neighbouring levels say about a gap: a Gaussian process over the ordered factors.

``covariance`` is the model, ``learning`` fits its sizes and lengths, and ``process`` predicts.
Both work on ``tiles`` of the table, which keeps the work linear, and with few ``threads``.
"""
