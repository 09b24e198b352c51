"""A small language for numbers and conditions on rows, checked when it is declared.

It is written as Python is: numbers, quoted text, the names of `terms.py`, arithmetic, chained
comparisons, `in [...]`, `and`, `or`, `not`, and a few functions. Python only parses the text. We
walk the tree ourselves and refuse every node that is not listed here, so no text can run code.
Every number is a double, so none can grow without limit either.
"""

import ast
import operator
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cache, lru_cache
from itertools import pairwise
from typing import Any, ClassVar

import numpy as np
from numpy.typing import NDArray

from laguerre_lab.algorithms.arguments import suggestion
from laguerre_lab.algorithms.expression_tree import Columns, Node, all_of, any_of
from laguerre_lab.algorithms.terms import ROW_TERMS, Term, Type

MAX_LENGTH = 1000  # characters

_ARITHMETIC: dict[type, Callable[..., Any]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.FloorDiv: operator.floordiv,
    ast.Mod: operator.mod,
    ast.Pow: operator.pow,
    ast.USub: operator.neg,
    ast.UAdd: operator.pos,
}
_LOGIC: dict[type, Callable[..., Any]] = {
    ast.And: all_of,
    ast.Or: any_of,
    ast.Not: np.logical_not,
    ast.Invert: np.logical_not,
}
_EQUALITIES: dict[type, Callable[..., Any]] = {ast.Eq: operator.eq, ast.NotEq: operator.ne}
_COMPARISONS: dict[type, Callable[..., Any]] = _EQUALITIES | {
    ast.Lt: operator.lt,
    ast.LtE: operator.le,
    ast.Gt: operator.gt,
    ast.GtE: operator.ge,
}
_OF_ONE_NUMBER = (
    "abs sqrt floor ceil exp expm1 log log1p log2 log10 "
    "sin cos tan arcsin arccos arctan sinh cosh tanh arcsinh arccosh arctanh"
)
_FUNCTIONS = {name: getattr(np, name) for name in _OF_ONE_NUMBER.split()} | {
    "arctan2": np.arctan2,
    "min": np.minimum,
    "max": np.maximum,
}
# As in pandas, & and | stand for the words, and bind as loosely. Quoted text is left as it is.
_QUOTED = r"""(?P<quoted>'[^'\n]*'|"[^"\n]*")"""
_BLANK = re.compile(_QUOTED + r"|(?:#.*|\s)+")
_SIGNS = re.compile(_QUOTED + "|[&|]")
_SPELT_OUT = {"&": " and ", "|": " or "}


@dataclass(frozen=True)
class Expression:
    """A number for each row. A text that is not one raises a ValueError that names the cause.

    >>> Expression("8 * (n + 1)").evaluate({"n": np.array([0.0, 9.0])})
    array([ 8., 80.])
    """

    text: str
    terms: tuple[Term, ...] = field(default=ROW_TERMS, repr=False)
    type: ClassVar[Type] = Type.NUMBER

    def __post_init__(self) -> None:
        _compiled(self.text, self.terms, self.type)

    @property
    def tree(self) -> Node:
        return _compiled(self.text, self.terms, self.type)

    def evaluate(self, columns: Columns) -> NDArray[Any]:
        """Return the value in each row, given arrays of one length for the names that it uses."""
        return np.broadcast_to(self.tree.evaluate(columns), len(next(iter(columns.values()))))


class Condition(Expression):
    """True or false for each row. As ever, NaN is neither below, above nor equal to anything."""

    type = Type.CONDITION


def on_one_line(text: str) -> str:
    """Return the same expression without comments, and with single spaces."""
    return _BLANK.sub(lambda found: found["quoted"] or " ", text).strip()


@lru_cache(maxsize=256)
def _compiled(text: str, terms: tuple[Term, ...], wanted: Type) -> Node:
    if len(text) > MAX_LENGTH:
        raise ValueError(f"an expression has at most {MAX_LENGTH:,} characters, not {len(text):,}")
    worded = _SIGNS.sub(lambda found: found["quoted"] or _SPELT_OUT[found[0]], on_one_line(text))
    try:
        return _Compiler(terms).typed(ast.parse(worded.strip(), mode="eval").body, wanted)
    except SyntaxError as error:
        cause = error.msg
    except (RecursionError, MemoryError):
        cause = "it is nested too deeply"
    except (ValueError, OverflowError) as error:
        cause = str(error)
    raise ValueError(f"cannot read {text!r}: {cause}")


class _Compiler:
    def __init__(self, terms: Iterable[Term]) -> None:
        self._terms = {term.name: term for term in terms}
        self._node = cache(self._new_node)  # in a < b < c, b is an operand twice

    def typed(self, tree: ast.expr, wanted: Type) -> Node:
        node = self._node(tree)
        if node.type is not wanted:
            raise ValueError(f"{ast.unparse(tree)} is {node.type.value}, not {wanted.value}")
        return node

    def _operand(self, tree: ast.expr, wanted: Type) -> Node:
        node = self._node(tree)
        if (node.type, wanted) == (Type.CONDITION, Type.NUMBER):  # it counts as 0 or 1
            return Node(wanted, lambda truth: np.asarray(truth, np.float64), [node])
        return self.typed(tree, wanted)

    def _new_node(self, tree: ast.expr) -> Node:
        match tree:
            case ast.Constant(bool(truth)):
                return _constant(Type.CONDITION, np.bool(truth))
            case ast.Constant(int(number) | float(number)):
                return _constant(Type.NUMBER, np.float64(number))
            case ast.Constant(str(text)):
                return _constant(Type.TEXT, text)
            case ast.Name(name):
                _check_known("name", name, list(self._terms))
                return Node(self._terms[name].type, name=name)
            case ast.BinOp(left, sign, right) if type(sign) in _ARITHMETIC:
                return self._operation(Type.NUMBER, _ARITHMETIC[type(sign)], [left, right])
            case ast.BinOp(_, ast.BitXor(), _):
                raise ValueError("write a power with **, not ^")
            case ast.UnaryOp(sign, operand) if type(sign) in _ARITHMETIC:
                return self._operation(Type.NUMBER, _ARITHMETIC[type(sign)], [operand])
            case ast.UnaryOp(sign, operand):
                return self._operation(Type.CONDITION, _LOGIC[type(sign)], [operand])
            case ast.BoolOp(sign, operands):
                return self._operation(Type.CONDITION, _LOGIC[type(sign)], operands)
            case ast.Compare(first, signs, rest):
                links = zip(signs, pairwise([first, *rest]), strict=True)
                comparisons = [self._comparison(sign, *sides) for sign, sides in links]
                return Node(Type.CONDITION, all_of, comparisons)
            case ast.Call(ast.Name(name), arguments, []):
                return self._call(name, arguments)
        raise ValueError(f"{ast.unparse(tree)} is not allowed")

    def _operation(
        self, of: Type, function: Callable[..., Any], operands: Sequence[ast.expr]
    ) -> Node:
        return Node(of, function, [self._operand(operand, of) for operand in operands])

    def _call(self, name: str, arguments: Sequence[ast.expr]) -> Node:
        _check_known("function", name, list(_FUNCTIONS))
        function = _FUNCTIONS[name]
        if len(arguments) != function.nin:
            raise ValueError(f"{name} takes {'one number' if function.nin == 1 else 'two numbers'}")
        return self._operation(Type.NUMBER, function, arguments)

    def _comparison(self, sign: ast.cmpop, left: ast.expr, right: ast.expr) -> Node:
        if isinstance(sign, ast.In | ast.NotIn):
            return self._membership(sign, left, right)
        of_text = self._node(left).type is Type.TEXT
        signs = _EQUALITIES if of_text else _COMPARISONS
        if type(sign) not in signs:
            raise ValueError(f"{ast.unparse(ast.Compare(left, [sign], [right]))} is not allowed")
        wanted = Type.TEXT if of_text else Type.NUMBER
        sides = [self._operand(left, wanted), self._operand(right, wanted)]
        self._check_choice(left, right)
        self._check_choice(right, left)
        return Node(Type.CONDITION, signs[type(sign)], sides)

    def _membership(self, sign: ast.cmpop, item: ast.expr, choices: ast.expr) -> Node:
        if not (isinstance(choices, ast.List | ast.Tuple) and choices.elts):
            raise ValueError(f"`in` needs a list, as in [1, 2], not {ast.unparse(choices)}")
        equalities = [self._comparison(ast.Eq(), item, choice) for choice in choices.elts]
        among = Node(Type.CONDITION, any_of, equalities)
        if isinstance(sign, ast.NotIn):
            return Node(Type.CONDITION, np.logical_not, [among])
        return among

    def _check_choice(self, name: ast.expr, text: ast.expr) -> None:
        """Refuse a comparison such as part == 'nod', which could never be true."""
        if isinstance(name, ast.Name) and isinstance(text, ast.Constant):
            term = self._terms[name.id]
            if term.choices:
                _check_known(term.name, str(text.value), term.choices)


def _constant(of: Type, value: Any) -> Node:
    return Node(of, lambda: value)


def _check_known(what: str, name: str, known: Sequence[str]) -> None:
    if name not in known:
        raise ValueError(f"unknown {what} {name!r}{suggestion(name, known)}")
