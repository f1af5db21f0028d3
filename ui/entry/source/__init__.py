"""A paste or an upload: taken in (``panel``), read (``reading``), shown (``summary``, ``cells``)
and corrected (``controls``, ``review``). ``splits`` and ``records`` offer the rest of it to pages.
"""
