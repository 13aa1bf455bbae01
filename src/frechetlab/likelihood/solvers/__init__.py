"""Find the maximum for each of a batch of samples. `choose.py` picks the solver."""
