"""What the test pages share: verdicts, exact p-values, curves, planning and snippets."""
