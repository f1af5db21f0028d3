"""The scales on which a candidate model takes the noise to be constant."""

from dataclasses import dataclass

import numpy as np
import scipy

from ..data.table import Floats

# Keeps exponentials within the range of a double.
_LARGEST_EXPONENT = 600


@dataclass(frozen=True)
class Scale:
    """The values as they are: absolute error. The other scales override what differs."""

    def forward(self, values: Floats) -> Floats:
        return values

    def back(self, scaled: Floats) -> Floats:
        return scaled

    def log_slopes(self, observed: Floats) -> Floats:
        """These turn a density on the scale into one on the values, so that scales compare."""
        return np.zeros(observed.shape)

    def expected(self, means: Floats, noise: Floats) -> Floats:
        """The mean value, given the mean and the noise's variance on the scale."""
        return means

    def log_widths(self, means: Floats, deviations: Floats) -> Floats:
        """The logarithm of how far one deviation reaches among the values."""
        return np.log(deviations)


@dataclass(frozen=True)
class Root(Scale):
    """Error that grows as the square root of the value, as in counts."""

    def forward(self, values: Floats) -> Floats:
        return np.sqrt(np.maximum(values, 0))

    def back(self, scaled: Floats) -> Floats:
        return np.maximum(scaled, 0) ** 2

    def log_slopes(self, observed: Floats) -> Floats:
        # A zero stands for anything that rounds to it. This gives the root's mean slope there.
        return -np.log(4 * np.maximum(observed, observed[observed > 0].min() / 8)) / 2

    def expected(self, means: Floats, noise: Floats) -> Floats:
        return self.back(means) + noise

    def log_widths(self, means: Floats, deviations: Floats) -> Floats:
        return np.log(deviations * (2 * np.maximum(means, 0) + deviations))


@dataclass(frozen=True)
class Log(Scale):
    """Relative error."""

    def forward(self, values: Floats) -> Floats:
        return np.log(np.maximum(values, 0))

    def back(self, scaled: Floats) -> Floats:
        return np.exp(np.clip(scaled, -_LARGEST_EXPONENT, _LARGEST_EXPONENT))

    def log_slopes(self, observed: Floats) -> Floats:
        return -np.log(observed)

    def expected(self, means: Floats, noise: Floats) -> Floats:
        # Past this much noise the mean is set by rare giants, and is no use as a fill.
        return self.back(means) * np.exp(np.minimum(noise, 1) / 2)

    def log_widths(self, means: Floats, deviations: Floats) -> Floats:
        return means + deviations + np.log(-np.expm1(-deviations))


@dataclass(frozen=True)
class Arcsinh(Log):
    """Relative error that turns absolute below ``bend``, so that values may be 0 or negative."""

    bend: float

    def forward(self, values: Floats) -> Floats:
        return np.arcsinh(values / self.bend)

    def back(self, scaled: Floats) -> Floats:
        return self.bend * np.sinh(np.clip(scaled, -_LARGEST_EXPONENT, _LARGEST_EXPONENT))

    def log_slopes(self, observed: Floats) -> Floats:
        return -np.log(np.hypot(observed, self.bend))

    def log_widths(self, means: Floats, deviations: Floats) -> Floats:
        return super().log_widths(np.logaddexp(means, -means) + np.log(self.bend / 2), deviations)


@dataclass(frozen=True)
class Logit(Log):
    """Error that shrinks towards both ends, which lie a little outside the bounds."""

    low: float
    high: float

    def forward(self, values: Floats) -> Floats:
        return scipy.special.logit(np.clip((values - self.low) / (self.high - self.low), 0, 1))

    def back(self, scaled: Floats) -> Floats:
        return self.low + (self.high - self.low) * scipy.special.expit(scaled)

    def log_slopes(self, observed: Floats) -> Floats:
        return -np.log((observed - self.low) * (self.high - observed) / (self.high - self.low))

    def expected(self, means: Floats, noise: Floats) -> Floats:
        # Gauss-Hermite quadrature with three points.
        step = np.sqrt(3 * noise)
        return (self.back(means - step) + 4 * self.back(means) + self.back(means + step)) / 6

    def log_widths(self, means: Floats, deviations: Floats) -> Floats:
        return np.log(deviations * (self.high - self.low)) - 2 * np.logaddexp(means / 2, -means / 2)
