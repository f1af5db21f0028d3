"""The best fill: candidates, their posterior, a mixture, calibration. ``blend`` runs them."""
