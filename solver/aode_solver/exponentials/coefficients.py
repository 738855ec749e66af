"""The constants in an exponential polynomial: plain numbers where possible, and else elements."""

from fractions import Fraction
from math import lcm

from aode_solver.algebra.cyclotomic import vanishes_at_cosines
from aode_solver.algebra.factoring import prime_powers
from aode_solver.algebra.field import RATIONALS, Element, Scalar, Variable, product
from aode_solver.algebra.polynomials import remainder
from aode_solver.functions import literal, meaning, reduced
from aode_solver.functions.elementary import PI
from aode_solver.functions.generators import I, every_generator
from aode_terms.terms import HALF, Call, Power, children


def lowest(k: Scalar) -> Scalar:
    """Return the constant in the simplest type that holds it, with powers of roots reduced."""
    if type(k) is int:
        return k
    if isinstance(k, Element):
        k = reduced(k)
        return k if (number := k.as_fraction()) is None else lowest(number)
    return k.numerator if k.denominator == 1 else k


def over(a: Scalar, b: Scalar) -> Scalar:
    if isinstance(a, Element) or isinstance(b, Element):
        return lowest(RATIONALS(a) / b)
    return lowest(Fraction(a, b))


def is_plain(k: Scalar) -> bool:
    """Return whether it is real and rational in the parameters, so that a 0 would show."""
    return not isinstance(k, Element) or all(g.symbol and g != I for g in k.generators())


def leads_negative(k: Scalar) -> bool:
    """Return True for just one of k and -k, unless they are 0."""
    return bool(k.num.leading_coefficient() < 0 if isinstance(k, Element) else k < 0)


def vanishes(k: Scalar) -> bool:
    """Return whether it is proved to be 0, by the equations of its roots or of its cosines."""
    if not isinstance(k, Element) or is_plain(k):
        return not k
    f = reduced(
        k.replaced({g: image for g in k.generators() if (image := _by_primes(g))})
    ).numerator
    # Outer roots have the longer names, and their equations hold the inner ones.
    roots = (
        g for g in every_generator(f) if isinstance(g.term, Call) and g.term.function == "rootof"
    )
    for root in sorted(roots, key=lambda g: -len(g.name)):
        polynomial, s = map(literal, children(root.term))
        f = remainder(f, polynomial.replaced({s.generators()[0]: root}).numerator, root).numerator
    angles = {g: angle for g in f.generators() if (angle := _part_of_a_half_turn(g))}
    if not angles:
        return not f
    n = lcm(*(angle.denominator for angle in angles.values()))
    return vanishes_at_cosines(f, {g: int(angle * n) for g, angle in angles.items()}, 2 * n)


def _by_primes(g: Variable) -> Element | None:
    """Return the square root of a positive integer as the product of those of its primes."""
    known = meaning(g)
    if known.index != 2 or (n := known.arguments[0].as_integer() or 0) < 2:
        return None
    return product(literal(Power(p, HALF)) ** k for p, k in prime_powers(n))


def _part_of_a_half_turn(g: Variable) -> Fraction | None:
    """Return a q >= 0 for which the generator is cos(q*pi)."""
    function, arguments = meaning(g)
    q = (arguments[0] / PI).as_fraction() if function in ("sin", "cos") else None
    return q and abs(q - HALF if function == "sin" else q)
