"""The paper's four fits: its criteria, run step for step or solved to convergence."""
