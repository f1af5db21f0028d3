"""Turns weighted normal predictions, each on its own scale, into one fill and one interval."""

import numpy as np
import scipy

from .candidates import from_scale, to_scale
from .table import Floats

_TAILS = np.array([0.025, 0.975])
_HALVINGS = 10
M = dict(prec=0.5, fitvar=0.0)


class Mixture:
    """Arrays are fits by cells. With ``positive``, every prediction is cut off at 0."""

    def __init__(
        self, powers: Floats, weights: Floats, means: Floats, variances: Floats, positive: bool
    ) -> None:
        self.weights, self.means, self.deviations = weights, means, np.sqrt(variances)
        self.scales = [(float(power), powers == power) for power in np.unique(powers)]
        self.cut = (positive & (powers > 0))[:, None]
        # A prediction far below 0 is moved up to where its tail above 0 can still be computed.
        self.means = np.where(self.cut, np.maximum(means, -5 * self.deviations), means)
        self.mass = np.where(self.cut, scipy.special.ndtr(self.means / self.deviations), 1)

    def centre(self, noise: Floats) -> Floats:
        z = self.means / self.deviations
        lift = np.where(self.cut, np.exp(-(z**2) / 2) / np.sqrt(2 * np.pi) / self.mass, 0)
        means = self.means + lift * self.deviations
        noise = noise + M["fitvar"] * (self.deviations**2 - noise)
        values = np.empty_like(means)
        for power, rows in self.scales:
            if power == 0:
                values[rows] = np.exp(means[rows] + noise[rows] / 2)
            else:
                values[rows] = from_scale(means[rows], power) + (power == 0.5) * noise[rows]
        widths = self._unscaled(means + self.deviations) - self._unscaled(means)
        w = self.weights * np.exp(-2 * M["prec"] * np.log(widths).mean(axis=1))
        return w @ values / w.sum()

    def interval(self) -> Floats:
        """The 2.5% and 97.5% points, by bisection between those of the separate fits."""
        tails = _TAILS[:, None, None]
        own = self.means - self.deviations * scipy.special.ndtri((1 - tails) * self.mass)
        own = np.array([self._unscaled(bound) for bound in own])
        low, high = own.min(axis=1), own.max(axis=1)
        if len(self.weights) == 1:
            return low
        # Halving on an asinh scale copes with brackets that span orders of magnitude.
        middle = np.einsum("k,tkc->tc", self.weights, own)
        heaviest = own[:, np.argmax(self.weights)]
        middle, width = heaviest, np.maximum((heaviest[1] - heaviest[0]) / 4, 1e-300)
        low, high = np.arcsinh((low - middle) / width), np.arcsinh((high - middle) / width)
        for _ in range(_HALVINGS):
            guess = (low + high) / 2
            under = self._above(middle + width * np.sinh(guess)) > 1 - _TAILS[:, None]
            low, high = np.where(under, guess, low), np.where(under, high, guess)
        return middle + width * np.sinh((low + high) / 2)

    def _above(self, bounds: Floats) -> Floats:
        scaled = np.empty((2, *self.means.shape))
        for power, rows in self.scales:
            scaled[:, rows] = to_scale(bounds if power == 1 else np.maximum(bounds, 0), power)[
                :, None
            ]
        return self.weights @ (
            scipy.special.ndtr((self.means - scaled) / self.deviations) / self.mass
        )

    def _unscaled(self, scaled: Floats) -> Floats:
        values = np.empty_like(scaled)
        for power, rows in self.scales:
            values[rows] = from_scale(scaled[rows], power)
        return values
