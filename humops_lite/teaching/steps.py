"""Build steps: the reader writes a function of the textbook, and a check tries it.

A chapter starts with ``mine = steps_for("airlift")``. ``mine.check(f)`` tries the
reader's function on small cases. From then on ``mine.f`` is that function if it passed,
and the textbook's if it did not, so the chapter runs at any stage.
"""

import copy
import inspect
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import pulp
from IPython import get_ipython
from IPython.display import HTML, display

from humops_lite.core import checks
from humops_lite.core.lp import SolverError, solve_lp
from humops_lite.teaching import comparison, graded, tracing
from humops_lite.teaching.exercise import Feedback, chapter_part

__all__ = ["Step", "Workbook", "cost_with", "steps_for"]


@dataclass(frozen=True)
class Step:
    """A function for the reader to write, and the cases that it is tried on.

    Attributes
    ----------
    solution
        The textbook's function. The reader's has the same name and arguments.
    cases
        The arguments of each trial, by name, smallest first.
    mistakes
        What to tell a reader who made a usual slip, and a function that makes it.
    observe
        ``observe(result, **case)`` gives what to compare, as a dict from words to
        values, where right results can differ: tied plans, or PuLP models.
    tolerance
        How far off a number may be, relatively or absolutely.
    """

    solution: Callable[..., Any]
    cases: Sequence[Mapping[str, Any]] = field(kw_only=True)
    mistakes: Mapping[str, Callable[..., Any]] = field(kw_only=True)
    observe: Callable[..., Mapping[str, Any]] | None = field(default=None, kw_only=True)
    tolerance: float = field(default=1e-6, kw_only=True)

    @property
    def name(self) -> str:
        """The name of the function."""
        return self.solution.__name__

    def check(self, function: Callable[..., Any]) -> Feedback:
        """Try a function on each case, and explain the first that it gets wrong."""
        if blank := tracing.first_blank(function):
            words = f"{self.name} is not finished: replace each ... with your code."
            return Feedback(False, f"{words}\n{blank}")
        for case in self.cases:
            headline, _, details = self._fault(function, case).partition("\n")
            if headline:
                cause = tracing.misused_numpy(function) or self._cause(function)
                verdict = f"Not yet. {cause or headline}"
                given = [
                    f"  {name} = {comparison.show(value, 5 + len(name))}"
                    for name, value in case.items()
                ]
                lines = [verdict, "With", *given, details]
                return Feedback(False, "\n".join(lines).rstrip())
        return Feedback(True, f"Correct: {self.name} passes {len(self.cases)} cases.")

    def _fault(self, function: Callable[..., Any], case: Mapping[str, Any]) -> str:
        """Give a headline for what is wrong in one case, with details below; or ""."""
        expected = self._observed(self.solution, case)
        try:
            found = self._observed(function, case)
        except _Fault as error:
            return str(error)
        differences = (
            comparison.difference(found.get(what), value, what, self.tolerance)
            for what, value in expected.items()
        )
        return next(filter(None, differences), "")

    def _cause(self, function: Callable[..., Any]) -> str:
        """Name the usual mistake that behaves as this function does in every case."""
        found = [self._outcome(function, case) for case in self.cases]
        for cause, mistake in self.mistakes.items():
            made = (self._outcome(mistake, case) for case in self.cases)
            if all(
                comparison.same(one, other, self.tolerance)
                for one, other in zip(found, made, strict=True)
            ):
                return cause
        return ""

    def _outcome(self, function: Callable[..., Any], case: Mapping[str, Any]) -> Any:
        try:
            return self._observed(function, case)
        except _Fault as error:
            return str(error).partition("\n")[0]

    def _observed(
        self, function: Callable[..., Any], case: Mapping[str, Any]
    ) -> Mapping[str, Any]:
        """Call a function on a copy of a case, and give what is to be compared."""
        arguments = copy.deepcopy(dict(case))
        call = inspect.signature(self.solution).bind(**arguments)
        try:
            with tracing.limited(function):
                result = function(*call.args, **call.kwargs)
        except Exception as error:
            raise _Fault(tracing.describe(error, function)) from None
        for name, value in arguments.items():
            if comparison.changed(case[name], value):
                raise _Fault(
                    f"Your function changed its argument {name}. Work on a copy, and "
                    f"write x = x + y where you have x += y.\n"
                    f"afterwards {name} = {comparison.show(value, 14 + len(name))}"
                )
        if result is None:
            raise _Fault("Your function returned nothing. Does it end with return?")
        if self.observe is None:
            return {"the result": result}
        try:
            return self.observe(result, **case)
        except SolverError as error:
            raise _Fault(
                re.sub(r"^The model '.*?'", "Your model", str(error))
            ) from None
        except Exception as error:
            raise _Fault(
                "Your function must return what the text asks for, in that order.\n"
                f"It returned {comparison.kind(result)}, and using that gave "
                f"{type(error).__name__}: {error}"
            ) from None


class _Fault(Exception):
    """A function gave no result to compare. The message is for the reader."""


class Workbook:
    """A chapter's functions, by name: the reader's where they pass, otherwise ours."""

    def __init__(self, steps: Sequence[Step]) -> None:
        self._steps = {step.name: step for step in steps}
        self._passed: dict[str, Callable[..., Any]] = {}
        self._used: set[str] = set()

    def check(self, function: Callable[..., Any]) -> Feedback:
        """Try the reader's function, and use it from now on if it passes."""
        name = getattr(function, "__name__", None)
        if name not in self._steps:
            names = ", ".join(self._steps)
            advice = f"Give check the function itself, named as one of: {names}."
            return Feedback(False, advice)
        self._passed.pop(name, None)
        feedback = self._steps[name].check(function)
        self._used.clear()
        if feedback:
            self._passed[name] = function
            return Feedback(True, f"{feedback.message} The cells below will use it.")
        return feedback

    def __getattr__(self, name: str) -> Callable[..., Any]:
        if name.startswith("_") or name not in self._steps:
            raise AttributeError(f"This chapter has no step named {name}.")
        self._used.add(name)
        return self._passed.get(name, self._steps[name].solution)

    def __dir__(self) -> list[str]:
        return ["check", *self._steps]

    def __repr__(self) -> str:
        return f"You have written {len(self._passed)} of {len(self._steps)} steps."

    def _say_whose_code_ran(self, _: object = None) -> None:
        used = [name for name in self._steps if name in self._used]
        self._used.clear()
        notes = []
        if yours := [name for name in used if name in self._passed]:
            notes.append(f"<b>Your code</b> ran: {', '.join(yours)}.")
        if ours := [name for name in used if name not in self._passed]:
            notes.append(f"<b>Our code</b> ran until yours passes: {', '.join(ours)}.")
        if notes:
            display(HTML(f"<p><small>{' '.join(notes)}</small></p>"))


class _GradedWorkbook(Workbook):
    """A workbook whose checks also leave a record, for the teacher to mark."""

    def __init__(self, steps: Sequence[Step], **where: str) -> None:
        super().__init__(steps)
        self._where = where

    def check(self, function: Callable[..., Any]) -> Feedback:
        name = getattr(function, "__name__", None)
        if name not in self._steps:
            return super().check(function)
        used = getattr(getattr(function, "__code__", None), "co_names", ())
        calls_ours = name in used and {"mine", "textbook"} & set(used)
        if calls_ours or function is self._steps[name].solution:
            feedback = Feedback(False, f"This calls our {name}. Write your own.")
        else:
            feedback = super().check(function)
        return graded.record(
            feedback,
            **self._where,
            question=name,
            passed=feedback.correct,
            verdict=feedback.message.partition("\n")[0],
        )


def steps_for(model: str, *, assignment: str | None = None) -> Workbook:
    """Start a chapter's build steps. Each cell that uses one says whose code ran.

    Parameters
    ----------
    model
        One of ``MODELS``, or ``"start_here"``.
    assignment
        The code of a graded copy, in which each check records its verdict.

    Examples
    --------
    >>> mine = steps_for("start_here")
    >>> def average_cost(demands, order, under, over):
    ...     return 0
    >>> bool(mine.check(average_cost))
    False
    """
    steps = chapter_part(model, "steps").STEPS
    if assignment is None:
        workbook = Workbook(steps)
    else:
        workbook = _GradedWorkbook(steps, model=model, assignment=assignment)
    if shell := get_ipython():
        shell.events.register("pre_run_cell", lambda _: workbook._used.clear())
        shell.events.register("post_run_cell", workbook._say_whose_code_ran)
    return workbook


def cost_with(
    model: pulp.LpProblem, fixed: Mapping[pulp.LpVariable, float]
) -> float | str:
    """Give a model's best objective with some variables fixed, or "not allowed".

    This shows what a model allows and what it costs, however it was written.
    """
    if not isinstance(model, pulp.LpProblem):
        raise checks.invalid("model", model, "a pulp.LpProblem")
    bounds = {variable: (variable.lowBound, variable.upBound) for variable in fixed}
    for variable, value in fixed.items():
        low, high = bounds[variable]
        if (low is not None and value < low) or (high is not None and value > high):
            return "not allowed"
    try:
        for variable, value in fixed.items():
            variable.lowBound = variable.upBound = float(value)
        return solve_lp(model)
    except SolverError as error:
        return "unbounded" if "is unbounded" in str(error) else "not allowed"
    finally:
        for variable, (low, high) in bounds.items():
            variable.lowBound, variable.upBound = low, high
