"""The solver on plain orders: beside Bensolve and the paper's method, and at its limits."""
