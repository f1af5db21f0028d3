"""One factor of the records against many questions: the ``tab``, and its table of ``lines``."""

from .tab import has_survey, survey_tab

__all__ = ["has_survey", "survey_tab"]
