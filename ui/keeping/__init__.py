"""Keeps each page's work in the browser tab's own storage, and brings it back to a new session.

``tab`` talks to the browser (``tab.js``), and ``document`` says what is kept of a page.
"""
