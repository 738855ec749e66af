"""The methods for an ordinary equation of order two or more, in the order that they are tried."""

from collections.abc import Iterator

from aode_solver.algebra.extensions import DependentRoots
from aode_solver.hypersurfaces.given import GIVEN
from aode_solver.integration import NoClosedForm
from aode_solver.ode.higher.autonomous import autonomous
from aode_solver.ode.higher.characteristics import characteristics
from aode_solver.ode.higher.conversion import with_tidy_constants
from aode_solver.ode.higher.energy import energy
from aode_solver.ode.higher.family import Family, Method, Ode, best
from aode_solver.ode.higher.first_order import first_order
from aode_solver.ode.higher.integrating_factor import exact_equation, integrating_factor
from aode_solver.ode.higher.linear import linear
from aode_solver.ode.higher.linearization import linear_in_a_function, linear_in_x
from aode_solver.ode.higher.missing_unknown import missing_unknown
from aode_solver.ode.higher.symmetry import symmetry

METHODS: tuple[Method, ...] = (
    linear,
    energy,
    missing_unknown,
    linear_in_a_function,
    autonomous,
    linear_in_x,
    exact_equation,
    symmetry,
    integrating_factor,
    characteristics,
)

# A step that cannot be carried out ends its method, not the search.
DEAD_ENDS = (NoClosedForm, DependentRoots, ZeroDivisionError)


def families(ode: Ode) -> Iterator[Family]:
    """The result of each method that succeeds."""
    methods = METHODS if ode.order > 1 else (first_order,)
    if ode.parametrization and ode.parametrization.method == GIVEN:
        methods = (characteristics, *methods)
    for method in dict.fromkeys(methods):
        if ode.search.seconds_left <= 0:
            ode.search.fail("the time ran out before every method was tried")
            return
        try:
            if (family := method(ode)) is not None:
                yield with_tidy_constants(family)
        except DEAD_ENDS:
            continue


def solve(ode: Ode) -> Family | None:
    return best(families(ode))
