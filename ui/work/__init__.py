"""Long work: remembered (``memo``), queued (``turns``) and shown with progress (``jobs``)."""
