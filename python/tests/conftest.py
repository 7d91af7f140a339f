import os

# With python-flint's numbers, SymPy 1.14 cannot sort its own factors over a finite field.
os.environ.setdefault("SYMPY_GROUND_TYPES", "python")
