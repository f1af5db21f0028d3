"""Sharing a server. Long work is remembered (``memo``), queued (``turns``) and shown with progress
(``jobs``). Visitors' data have one allowance (``room``), which ``uploads`` meet as they arrive, and
which is given back by closing the sessions of those who have gone (``sessions``).
``postponing`` and ``status`` clear the way for the answer to an edit.
"""
