"""The paper's printed numbers and claims, and the code that recomputes them."""
