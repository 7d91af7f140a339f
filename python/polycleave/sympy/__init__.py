"""Makes SymPy fast, with the same results.

`install()` speeds up all of SymPy. The other functions are stand-ins: each runs SymPy's function
of the same name, with the shortcuts in place for just that call.
"""

from polycleave.sympy._install import UnknownSymPyWarning, install, uninstall
from polycleave.sympy._stand_ins import (
    apart,
    cancel,
    cofactors,
    discriminant,
    factor,
    factor_list,
    gcd,
    lcm,
    resultant,
    sqf,
    sqf_list,
)

__all__ = [
    "UnknownSymPyWarning",
    "apart",
    "cancel",
    "cofactors",
    "discriminant",
    "factor",
    "factor_list",
    "gcd",
    "install",
    "lcm",
    "resultant",
    "sqf",
    "sqf_list",
    "uninstall",
]
