from aode_solver.algebra.extensions import square_root
from aode_solver.algebra.field import variables
from aode_solver.algebra.subfields import integer_roots, minimal_polynomial, relative_norm

a, x, y = variables("a", "x", "y")
root2 = square_root(x.field(2))
root3 = square_root(root2.field(3))


def test_a_norm_goes_down_to_the_given_field_only():
    down = relative_norm(root2 + root3, root2.field)
    assert (down, down.field.tower) == (-1, root2.field.tower)
    assert relative_norm(root2 + root3, x.field) == -1


def test_a_minimal_polynomial_has_no_repeated_factor():
    f = minimal_polynomial(root2 * root3 / x, x.field, y, x)
    assert f == x * x * y * y - 6


def test_integer_roots_hold_for_all_values_of_the_other_variables():
    assert integer_roots((x + 3) * (2 * x - 1) * (x - a) * (x - root2) * (x - 5), x) == [-3, 5]


def test_the_order_in_which_roots_were_adjoined_does_not_matter():
    other3 = square_root(x.field(3))
    assert ((root2 + other3) * x).subs({x: other3 + root2}) == 5 + 2 * root2 * other3
