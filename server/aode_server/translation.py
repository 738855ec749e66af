"""The language's trees as the solver's terms, and back. The two have the same shape."""

import aode_grammar as language
from aode_grammar.expressions import add, exact, multiply
from aode_solver import terms
from aode_solver.problem import InitialCondition, Unknown


def to_term(expression: language.Expression) -> terms.Term:
    match expression:
        case language.Symbol():
            return terms.Symbol(expression.name)
        case language.Product():
            return terms.Product(tuple([to_term(factor) for factor in expression.factors]))
        case language.Power():
            return terms.Power(to_term(expression.base), to_term(expression.exponent))
        case language.Sum():
            return terms.Sum(tuple([to_term(term) for term in expression.terms]))
        case language.Call():
            return terms.Call(expression.function, tuple(map(to_term, expression.arguments)))
    return expression


def to_relation(relation: language.Relation) -> terms.Relation:
    return terms.Relation(to_term(relation.left), to_term(relation.right))


def to_unknown(unknown: language.Unknown) -> Unknown:
    return Unknown(unknown.name, unknown.variables)


def to_condition(condition: language.InitialCondition) -> InitialCondition:
    return InitialCondition(condition.order, to_term(condition.point), to_term(condition.value))


def to_expression(term: terms.Term) -> language.Expression:
    """Sums and products are flattened on the way, as the language's printers expect."""
    match term:
        case terms.Symbol():
            return language.Symbol(term.name)
        case terms.Product():
            return multiply(*[to_expression(factor) for factor in term.factors])
        case terms.Power():
            return language.Power(to_expression(term.base), to_expression(term.exponent))
        case terms.Sum():
            return add(*[to_expression(part) for part in term.terms])
        case terms.Call():
            return language.Call(term.function, tuple(map(to_expression, term.arguments)))
    return exact(term)
