"""Holm's correction for several tests, on logarithms so that it survives underflow."""

import numpy as np
from numpy.typing import NDArray


def holm_log10(log10_p: NDArray[np.float64]) -> NDArray[np.float64]:
    order = np.argsort(log10_p, axis=None)
    stepped = log10_p.flat[order] + np.log10(np.arange(order.size, 0, -1))
    corrected = np.empty(order.size)
    corrected[order] = np.minimum(np.maximum.accumulate(stepped), 0)
    return corrected.reshape(log10_p.shape)
