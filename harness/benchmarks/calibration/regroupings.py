"""Harmless rewritings of any family's built-in, made from its own source.

A regrouping is an identity, such as u / d = u * (1 / d). It is applied wherever it fits in the
built-in's steps, which are its generators and its functions named `..._step`. None splits a sum
of the data, such as k + alpha, whose terms may cancel: that would be a real loss.
"""

import ast
import inspect
import sys
from functools import cache, partial
from types import FunctionType, ModuleType, SimpleNamespace
from typing import Any

import numpy as np

from laguerre_lab.algorithms import families
from laguerre_lab.algorithms.arithmetic import Number

#: Each has forms and what they become. A name stands for any term, and the first form to fit holds.
REGROUPINGS: dict[str, dict[str, str]] = {
    "termwise": {"(a * u - b * w) / d": "a / d * u - b / d * w"},
    "reciprocal": {"u / d": "u * (1 / d)"},
    "divided_apart": {"(a * u - b * w) / d": "a * u / d - b * w / d"},
    "divided_first": {"(a * u - b * w) / d": "a * (u / d) - b * (w / d)"},
    "reassociated": {"a * x * u": "a * u * x", "(a * x + b) * u": "a * u * x + b * u"},
    "halved": {"a * x * u - w": "a / 2 * x * u - w + a / 2 * x * u"},
    # A compiler may fuse either product with the subtraction.
    "first_fused": {"a * u - w": "fused(a, u, -w)"},
    "second_fused": {"u - b * w": "fused(-b, w, u)"},
}


def regrouped(code: Any, regrouping: str) -> Any:
    """Return a built-in with its steps regrouped, and those of all that it calls."""
    if isinstance(code, partial):
        function, *first = (regrouped(part, regrouping) for part in (code.func, *code.args))
        return partial(function, *first, **code.keywords)
    if isinstance(code, FunctionType) and code.__module__.startswith(families.__name__):
        return _namespace(code.__module__, regrouping)[code.__name__]
    if isinstance(code, ModuleType) and code.__name__.startswith(families.__name__):
        return SimpleNamespace(**_namespace(code.__name__, regrouping))
    return code


@cache
def _namespace(module: str, regrouping: str) -> dict[str, Any]:
    """Define a module's functions again, in a copy of its namespace."""
    tree = ast.parse(inspect.getsource(sys.modules[module]))
    own = {node.name: node for node in tree.body if isinstance(node, ast.FunctionDef)}
    others = {name: found for name, found in vars(sys.modules[module]).items() if name not in own}
    namespace = {name: regrouped(found, regrouping) for name, found in others.items()}
    namespace["fused"] = _fused
    rewriter = _Rewriter(REGROUPINGS[regrouping])
    tree.body = [rewriter.visit(node) if _is_a_step(node) else node for node in own.values()]
    exec(compile(ast.unparse(tree), f"<{module}, {regrouping}>", "exec"), namespace)
    return namespace


def _is_a_step(function: ast.FunctionDef) -> bool:
    yields = any(isinstance(node, ast.Yield) for node in ast.walk(function))
    return yields or function.name.endswith("_step")


def _fused(a: Number, u: Number, w: Number) -> Number:
    """Return a u + w, with the product in long double. Integers stay as they are."""
    plain = a * u + w
    if not isinstance(plain, np.ndarray | np.floating):
        return plain
    return (np.multiply(a, u, dtype=np.longdouble) + w).astype(plain.dtype)


class _Rewriter(ast.NodeTransformer):
    """It reads `t = ...` and then `t / d` as one expression, so that a form can span the two."""

    def __init__(self, forms: dict[str, str]) -> None:
        self._forms = forms
        self._just_named: dict[str, ast.expr] = {}

    def visit_Assign(self, node: ast.Assign) -> ast.AST:
        self.generic_visit(node)
        target, names = node.targets[0], _names(node.value)
        is_fresh = isinstance(target, ast.Name) and target.id not in names
        self._just_named = {ast.unparse(target): node.value} if is_fresh else {}
        return node

    def visit_AugAssign(self, node: ast.AugAssign) -> ast.AST:
        self._just_named = {}
        return self.generic_visit(node)

    def visit_BinOp(self, node: ast.BinOp) -> ast.AST:
        self.generic_visit(node)
        spelt = ast.BinOp(
            self._just_named.get(ast.unparse(node.left), node.left), ast.Div(), node.right
        )
        for form, result in self._forms.items():
            for reading in (node, spelt) if isinstance(node.op, ast.Div) else (node,):
                if terms := _terms(_parsed(form), reading):
                    return _Filler(terms).visit(_parsed(result))
        return node


class _Filler(ast.NodeTransformer):
    def __init__(self, terms: dict[str, ast.expr]) -> None:
        self._terms = terms

    def visit_Name(self, node: ast.Name) -> ast.AST:
        return self._terms.get(node.id, node)


def _parsed(text: str) -> ast.expr:
    return ast.parse(text, mode="eval").body


def _names(node: ast.expr) -> set[str]:
    return {part.id for part in ast.walk(node) if isinstance(part, ast.Name)}


def _terms(form: ast.expr, node: ast.expr) -> dict[str, ast.expr]:
    """Return what each name of the form stands for, or nothing if it does not fit."""
    if not isinstance(form, ast.BinOp):
        return {ast.unparse(form): node}
    if not (isinstance(node, ast.BinOp) and type(node.op) is type(form.op)):
        return {}
    left, right = _terms(form.left, node.left), _terms(form.right, node.right)
    return left | right if left and right else {}
