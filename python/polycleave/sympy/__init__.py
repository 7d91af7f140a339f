"""Stand-ins for SymPy's `factor`, `factor_list`, `sqf_list`, `gcd` and `cancel`.

They take SymPy's arguments (generators, `modulus`, `extension`, `gaussian`, `domain`) and give
its results, in its normal form. SymPy chooses the generators and the domain, so `sin(x)` and
the like are treated as it treats them. What is not exact polynomial algebra, such as floats or
the domain EX, is left to SymPy itself.
"""

from polycleave.sympy._divisors import cancel, gcd
from polycleave.sympy._products import factor, factor_list, sqf_list

__all__ = ["cancel", "factor", "factor_list", "gcd", "sqf_list"]
