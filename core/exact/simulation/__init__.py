"""A seeded estimate of p: ``samplers`` draw outcomes, and ``estimate`` counts them."""
