"""The keywords that the formulations share. One table checks them and documents them."""

from __future__ import annotations

import difflib
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from . import _core
from ._arguments import choice, finite, function, integer, integers, number, numeric, switch, wrong_type

ALL = frozenset(_core.formulations)
WITH_OPERATOR = ALL - {"ncm"}
PENALISED = WITH_OPERATOR - {"decode"}
BPDN = frozenset({"bpdn"})


class Option(NamedTuple):
    formulations: frozenset[str]
    check: Callable[[Any, str], Any]
    help: str


def tolerance(value: Any, name: str) -> float:
    if not 0 < number(value, name) < 1:
        raise ValueError(f"{name} must lie between 0 and 1, but is {value}")
    return float(value)


def method_name(value: Any, name: str) -> str:
    if not isinstance(value, str):
        raise wrong_type(name, "a string", value)
    return _core.method_name(value)


def as_text(value: Any, _name: str) -> str:
    return str(value).lower() if isinstance(value, (bool, np.bool_)) else str(value)


OPTIONS = {
    "weights": Option(PENALISED, numeric, "Makes ‖x‖₁ into Σ wᵢ|xᵢ|, with 0 ≤ wᵢ ≤ inf."),
    "nonnegative": Option(PENALISED, switch, "Adds x ≥ 0."),
    "real": Option(WITH_OPERATOR, switch, "Keeps x real although A or b is complex."),
    "column_norms": Option(frozenset({"dantzig"}), switch, "D holds the norms of A's columns, not ones."),
    "intercept": Option(WITH_OPERATOR, switch, "Adds an unpenalised constant to Ax."),
    "standardize": Option(WITH_OPERATOR, switch, "Solves with columns of unit variance; x keeps its units."),
    "debias": Option(PENALISED, switch, "Refits by least squares on the entries that are not zero."),
    "debias_threshold": Option(PENALISED, number, "Refits on the entries above this size."),
    "path": Option(
        BPDN, partial(integer, least=1), "Solves at this many values of λ, down to the one given."
    ),
    "cv": Option(BPDN, partial(integer, least=2), "Chooses λ by cross-validation with this many folds."),
    "folds": Option(
        BPDN, partial(integers, least=-(2**63)), "In place of cv: each row's fold, as an integer."
    ),
    "cv_rule": Option(BPDN, partial(choice, choices=("min", "1se")), '"min" (the default) or "1se".'),
    "cv_seed": Option(BPDN, integer, "For dealing the rows to the folds."),
    "method": Option(ALL, method_name, 'One of {methods}. The default is "auto".'),
    "tol": Option(
        ALL,
        tolerance,
        f"The relative gap and violation to prove: {_core.default_tolerance:g}, or 1e-4 with float32.",
    ),
    "max_products": Option(ALL, integer, f"By default {_core.default_max_products} for each solve."),
    "time_limit": Option(ALL, number, "In seconds."),
    "threads": Option(ALL, partial(integer, most=2**31 - 1), "By default, OpenMP's number."),
    "callback": Option(ALL, function, "Gets each `Iteration`. Returning False ends the run."),
    "verbose": Option(ALL, switch, "Logs each iteration, and the result, to standard error."),
    "x0": Option(WITH_OPERATOR, numeric, "A starting point."),
    "dual0": Option(WITH_OPERATOR, numeric, "The dual that belongs to x0."),
    "lambda0": Option(WITH_OPERATOR, finite, "The λ that x0 was found at."),
    "check_adjoint": Option(WITH_OPERATOR, switch, "False saves the two products that test rmatvec."),
    "black_box": Option(WITH_OPERATOR, switch, "Uses nothing about A but its size and its two products."),
    "cache_megabytes": Option(WITH_OPERATOR, number, "The memory for cached columns, in MiB."),
}

FLAGS = {flag.replace("-", "_"): flag for flag in _core.method_parameters}
for keyword, flag in FLAGS.items():
    text, default, readers = _core.method_parameters[flag]
    offering = frozenset(name for name, about in _core.formulations.items() if set(about[2]) & set(readers))
    OPTIONS[keyword] = Option(offering, as_text, f"{text} (default {default})")


def unexpected(formulation: str, keyword: str) -> TypeError:
    offered = [name for name, option in OPTIONS.items() if formulation in option.formulations]
    if keyword in OPTIONS:
        hint = "; it belongs to " + ", ".join(sorted(OPTIONS[keyword].formulations))
    else:
        hint = "".join(f"; did you mean {near!r}?" for near in difflib.get_close_matches(keyword, offered, 1))
    return TypeError(f"{formulation.replace('-', '_')}() takes no keyword {keyword!r}{hint}")


def check_options(formulation: str, options: dict[str, Any]) -> dict[str, Any]:
    """The keywords as the extension reads them. One that is None is left to its default."""
    keywords: dict[str, Any] = {"method": "auto"}
    if not options:
        return keywords
    for name, value in options.items():
        option = OPTIONS.get(name)
        if option is None or formulation not in option.formulations:
            raise unexpected(formulation, name)
        if value is not None:
            keywords[name] = option.check(value, name)
    for name in sorted(keywords.keys() & FLAGS.keys()):
        methods = _core.method_parameters[FLAGS[name]][2]
        if keywords["method"] not in methods:
            raise ValueError(f"{name} needs method={' or '.join(map(repr, methods))}")
        keywords.setdefault("method_parameters", {})[FLAGS[name]] = keywords.pop(name)
    if "debias_threshold" in keywords:
        keywords.setdefault("debias", True)
    if "cv" in keywords and "folds" in keywords:
        raise ValueError("give cv or folds, not both")
    if "cv_seed" in keywords and "cv" not in keywords:
        raise ValueError("cv_seed needs cv")
    if "cv_rule" in keywords and "cv" not in keywords and "folds" not in keywords:
        raise ValueError("cv_rule needs cv or folds")
    return keywords


def describe_options(formulation: str) -> str:
    """A section for a docstring."""
    lines = ["Other Parameters", "----------------"]
    for name, option in OPTIONS.items():
        if formulation in option.formulations:
            lines += [
                name,
                "    " + option.help.replace("{methods}", ", ".join(_core.formulations[formulation][2])),
            ]
    return "\n".join(lines)
