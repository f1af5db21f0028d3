"""The table that a visitor types in.

``editor`` mounts the component in ``grid.js``, which sends what was done as numbered steps.
``steps`` and ``pasting`` apply them to the table as a ``sheet`` of text, which ``checks`` marks.
"""
