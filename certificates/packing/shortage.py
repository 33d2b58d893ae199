"""The proof that given numbers of bins cannot hold the items.

It supposes a packing into them. Each of its bins belongs to exactly one group, and the unknowns are the
numbers of bins in the groups: nonnegative integers that satisfy the rows.
"""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from operator import mul
from typing import NamedTuple

from ..long_numbers import longest
from ..reading import Node
from .instance import sparse_vector
from .knapsack import Pattern, patterns_worth
from .slices import Point, integers

Form = dict[int, int]
"""Coefficients by group; those left out are zero."""


class Family(NamedTuple):
    """The patterns between `low` and `high` that fit a bin of this capacity."""

    capacity: int
    low: Point
    high: Point


@dataclass(frozen=True)
class Case:
    """The groups are `families` at first. Once they have been listed, they are single `patterns`."""

    sizes: Point
    demands: Point
    rows: list[tuple[Form, int]]
    families: list[Family]
    patterns: list[Pattern]

    @property
    def groups(self) -> int:
        return len(self.families) + len(self.patterns)

    @cached_property
    def copies(self) -> list[Form]:
        """For each item, its copies in each listed pattern."""
        forms: list[Form] = [{} for _ in self.sizes]
        for group, pattern in enumerate(self.patterns):
            for item, copies in pattern:
                forms[item][group] = copies
        return forms

    def with_row(self, form: Form, limit: int) -> "Case":
        case = replace(self, rows=[*self.rows, (form, limit)])
        vars(case)["copies"] = self.copies  # the patterns are the same, so keep what was computed from them
        return case

    def regrouped(self, parents: list[int], families: list[Family], patterns: list[Pattern]) -> "Case":
        """New group k is part of old group parents[k], and inherits its coefficients."""
        children = defaultdict(list)
        for child, parent in enumerate(parents):
            children[parent].append(child)
        rows = [
            ({child: entry for parent, entry in form.items() for child in children[parent]}, limit)
            for form, limit in self.rows
        ]
        return replace(self, rows=rows, families=families, patterns=patterns)


def _combine(terms: Iterable[tuple[int, Form]], case: Case, place: Node) -> Form:
    total: Form = defaultdict(int)
    for multiplier, form in terms:
        place.hold(case.groups, multiplier.bit_length() + longest(form.values()), "a sum of rows")
        for group, entry in form.items() if multiplier else ():
            total[group] += multiplier * entry
    return total


def _combined_rows(case: Case, node: Node) -> tuple[Form, int]:
    multipliers = sparse_vector(node, len(case.rows), least=1).items()
    form = _combine(((multiplier, case.rows[row][0]) for row, multiplier in multipliers), case, node)
    return form, sum(multiplier * case.rows[row][1] for row, multiplier in multipliers)


def _price(case: Case, step: Node) -> list[Case]:
    """No bin is worth more than its group's allowance, so none falls short of it by more than the slack."""
    fields = step.fields("prices", "rows", "searches")
    prices = integers(fields["prices"], len(case.sizes))
    allowances, total = _combined_rows(case, fields["rows"])
    slack = total - sum(map(mul, prices, case.demands))
    candidates, entries = list(enumerate(case.patterns)), 0
    for group, search in enumerate(fields["searches"].items(len(case.families))):
        need = allowances[group] - max(slack, -1)
        found = patterns_worth(need, prices, case.sizes, *case.families[group], search)
        candidates += [(group, pattern) for pattern in found]
        step.within("points", len(candidates), "listed patterns")
        step.within("cells", entries := entries + sum(map(len, found)), "entries of listed patterns")
    parents, patterns = [], []
    for group, pattern in candidates:
        worth = sum([prices[item] * copies for item, copies in pattern])
        if worth > allowances[group]:
            step.reject(f"the pattern {pattern} is worth {worth}, over its allowance {allowances[group]}")
        if allowances[group] - worth <= slack:
            parents.append(group)
            patterns.append(pattern)
    if slack < 0:
        return []
    step.within("cells", len(patterns) * len(case.rows), "patterns times rows")
    return [case.regrouped(parents, [], patterns)]


def _divide(case: Case, step: Node) -> list[Case]:
    """A pattern has at most `at` copies of the item, or more."""
    fields = step.fields("divide", "item", "at")
    group, item = fields["divide"].index(len(case.families)), fields["item"].index(len(case.sizes))
    at = fields["at"].integer()
    capacity, low, high = case.families[group]
    if not low[item] <= at < high[item]:
        step.reject(f"{at} does not divide the range from {low[item]} to {high[item]}")
    step.within("cells", case.groups * (len(case.sizes) + len(case.rows)), "entries of families and rows")
    families = [*case.families, Family(capacity, (*low[:item], at + 1, *low[item + 1 :]), high)]
    families[group] = Family(capacity, low, (*high[:item], at, *high[item + 1 :]))
    return [case.regrouped([*range(case.groups), group], families, [])]


def _branch(case: Case, step: Node) -> list[Case]:
    """An integer combination of the unknowns is at most `at`, or more."""
    fields = step.fields("branch", "at")
    form, at = sparse_vector(fields["branch"], case.groups), fields["at"].integer()
    return [case.with_row(form, at), case.with_row({group: -entry for group, entry in form.items()}, -at - 1)]


def _round(case: Case, step: Node) -> list[Case]:
    """A Chvátal-Gomory cut from the rows and from the equations that the demands are met."""
    fields = step.fields("round", "items", "rows")
    if case.families:
        step.reject("rounding needs the patterns to be listed")
    divisor = fields["round"].integer(least=1)
    weights = sparse_vector(fields["items"], len(case.sizes)).items()
    form, limit = _combined_rows(case, fields["rows"])
    form = _combine([(1, form), *((weight, case.copies[item]) for item, weight in weights)], case, step)
    limit += sum(weight * case.demands[item] for item, weight in weights)
    step.within("cells", case.groups * len(case.rows), "patterns times rows")
    rounded = {group: floor for group, entry in form.items() if (floor := entry // divisor)}
    return [case.with_row(rounded, limit // divisor)]


_RULES = {"prices": _price, "divide": _divide, "branch": _branch, "round": _round}


def _own_words(case: Case, older: Case | None) -> int:
    """The room that a case takes, less what it shares with the open case before it."""
    if older and older.patterns is case.patterns and older.families is case.families:
        words, rows = 0, case.rows[len(older.rows) - 1 :]
    else:
        words, rows = sum(map(len, case.patterns)) + len(case.families) * len(case.sizes), case.rows
    return words + len(case.rows) + sum(len(form) * (1 + longest(form.values()) // 64) for form, _ in rows)


def check_shortage(sizes: Point, demands: Point, families: list[Family], bins: Point, steps: Node) -> None:
    """No packing has at most bins[b] bins of each type b, whose patterns are families[b]."""
    rows = [({group: 1}, number) for group, number in enumerate(bins)]
    pending = [(Case(sizes, demands, rows, families, []), 0)]  # each with the room taken up to there
    for step in steps.items():
        if not pending:
            step.reject("this step comes after every case is refuted")
        name = next(filter(step.has, _RULES), None) or step.reject(f"expected one of {', '.join(_RULES)}")
        for case in reversed(_RULES[name](pending.pop()[0], step)):
            older, held = pending[-1] if pending else (None, 0)
            step.within("cells", held := held + _own_words(case, older), "entries of the open cases")
            pending.append((case, held))
    if pending:
        steps.reject("the steps end before every case is refuted")
