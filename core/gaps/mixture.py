"""Turns weighted normal predictions, each on its own scale, into one fill and one interval."""

import numpy as np
import scipy

from .candidates import from_scale, to_scale
from .table import Floats

_TAILS = np.array([[0.025], [0.975]])
_HALVINGS = 10
_VAGUENESS_POWER = 4


class Mixture:
    """Arrays are fits by cells. With ``positive``, every prediction is cut off at 0."""

    def __init__(
        self, powers: Floats, weights: Floats, means: Floats, deviations: Floats, positive: bool
    ) -> None:
        self.weights, self.deviations = weights, deviations
        self.scales = [(float(power), powers == power) for power in np.unique(powers)]
        self.cut = (positive & (powers > 0))[:, None]
        # A prediction far below 0 is moved up to where its tail above 0 can still be computed.
        self.means = np.where(self.cut, np.maximum(means, -5 * deviations), means)
        self.mass = np.where(self.cut, scipy.special.ndtr(self.means / deviations), 1)

    def centre(self, noise: Floats) -> Floats:
        """The mean of the fits' expected values, with less weight on those vaguer than the median.

        A plain mean would let an unlikely, vague fit spoil the fill of a nearly exact table.
        """
        density = np.exp(-((self.means / self.deviations) ** 2) / 2) / np.sqrt(2 * np.pi)
        means = self.means + np.where(self.cut, density / self.mass, 0) * self.deviations
        values, log_widths = np.empty_like(means), np.empty_like(means)
        for power, fits in self.scales:
            mean, deviation = means[fits], self.deviations[fits]
            if power == 0:
                # Past this much noise the mean is set by rare giants, and is no use as a fill.
                values[fits] = from_scale(mean + np.minimum(noise[fits], 1) / 2, power)
                log_widths[fits] = mean + deviation + np.log(-np.expm1(-deviation))
            elif power == 1:
                values[fits], log_widths[fits] = mean, np.log(deviation)
            else:
                values[fits] = from_scale(mean, power) + noise[fits]
                log_widths[fits] = np.log(deviation * (2 * np.maximum(mean, 0) + deviation))
        widths = log_widths.mean(axis=1)
        order = np.argsort(widths)
        typical = np.interp(
            0.5, np.cumsum(self.weights[order]) - self.weights[order] / 2, widths[order]
        )
        weights = self.weights * np.exp(-_VAGUENESS_POWER * np.maximum(widths - typical, 0))
        return weights @ values / weights.sum()

    def interval(self) -> Floats:
        """The 2.5% and 97.5% points, by bisection between those of the separate fits."""
        beyond = (1 - _TAILS[:, None]) * self.mass
        own = self.means - self.deviations * scipy.special.ndtri(beyond)
        for power, fits in self.scales:
            own[:, fits] = from_scale(own[:, fits], power)
        middle = own[:, np.argmax(self.weights)]
        if len(self.weights) == 1:
            return middle
        # Halving on an asinh scale copes with brackets that span orders of magnitude.
        width = np.maximum((middle[1] - middle[0]) / 4, 1e-300)
        low, high = (np.arcsinh((end - middle) / width) for end in (own.min(1), own.max(1)))
        for _ in range(_HALVINGS):
            guess = (low + high) / 2
            too_low = self._share_above(middle + width * np.sinh(guess)) > 1 - _TAILS
            low, high = np.where(too_low, guess, low), np.where(too_low, high, guess)
        return np.clip(middle + width * np.sinh((low + high) / 2), own.min(1), own.max(1))

    def _share_above(self, bounds: Floats) -> Floats:
        scaled = np.empty((2, *self.means.shape))
        for power, fits in self.scales:
            usable = bounds if power == 1 else np.maximum(bounds, 0)
            scaled[:, fits] = to_scale(usable, power)[:, None]
        tails = scipy.special.ndtr((self.means - scaled) / self.deviations)
        return self.weights @ (tails / self.mass)
