"""What the pages share. Nothing here is a stable interface."""
