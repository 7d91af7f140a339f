"""SymPy with `polycleave.sympy.install()` and without."""
