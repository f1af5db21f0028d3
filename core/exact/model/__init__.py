"""What every method starts from: the problem, its terms and columns, and a budget of work."""
