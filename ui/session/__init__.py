"""What a page is (``spec``), what a visitor has entered (``state``), and that as JSON."""
