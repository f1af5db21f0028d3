"""Is there a trend? The ``scores``, the ``answer``, its ``report`` and the ``tab``."""
