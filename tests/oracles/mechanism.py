"""Statements about sequencing mechanisms, decided with a weight for every job order in every profile.

So no theorem about precedences, mean start times or averaging is used.
"""

import json
import math
from fractions import Fraction
from functools import lru_cache
from itertools import combinations, permutations, product

from . import TooLarge
from .geometry import numbers
from .programs import Program

MOST_WEIGHTS = 80


class Setting:
    def __init__(self, distribution, incentives):
        jobs = [job["types"] for job in distribution["jobs"]]
        self.weights, self.lengths = (
            [numbers(one[key] for one in job) for job in jobs] for key in ("weight", "processing_time")
        )
        self.jobs = range(len(jobs))
        self.types = [(j, own) for j in self.jobs for own in range(len(jobs[j]))]
        self.profiles = list(product(*(range(len(job)) for job in jobs)))
        self.orders = list(permutations(self.jobs))
        if "profiles" in distribution:
            listed = {tuple(one["types"]): Fraction(one["probability"]) for one in distribution["profiles"]}
            self.chance = {t: listed.get(t, 0) for t in self.profiles}
        else:
            self.chance = {
                t: math.prod(Fraction(jobs[j][t[j]]["probability"]) for j in self.jobs) for t in self.profiles
            }
        self.dominant, self.ex_post = incentives["dominant"], incentives["ex_post"]
        self.understate, self.own_belief = incentives["understate"], incentives["beliefs"] == "true"

    def start(self, job, profile, order):
        return sum(self.lengths[k][profile[k]] for k in order[: order.index(job)])

    def belief(self, job, believer, report):
        known = {t: p for t, p in self.chance.items() if p and t[job] == believer} or self.chance
        return [(changed(t, job, report), p / sum(known.values())) for t, p in known.items() if p]

    def reports(self, job, own):
        lengths = self.lengths[job]
        return [
            r for r in range(len(lengths)) if r != own and (self.understate or lengths[r] >= lengths[own])
        ]

    def temptations(self, job, own):
        """(report or None, profile or None, the chances of profiles if it deviates, and if it does not)."""
        honest = self.belief(job, own, own)
        if not self.ex_post:
            yield None, None, [], honest
        for report in [] if self.dominant else self.reports(job, own):
            yield report, None, self.belief(job, own if self.own_belief else report, report), honest
        for t in self.profiles:
            if self.ex_post and t[job] == own:
                yield None, t, [], [(t, 1)]
            for report in self.reports(job, own) if self.dominant and t[job] == own else []:
                yield report, t, [(changed(t, job, report), 1)], [(t, 1)]

    def lotteries(self, profiles, integer=False):
        if len(profiles) * len(self.orders) > MOST_WEIGHTS:
            raise TooLarge
        program = Program()
        for t in profiles:
            for order in self.orders:
                program.variable((t, order), integer=integer)
            program.require([((t, order), 1) for order in self.orders], 1, 1)
        return program

    def mean_start(self, job, chances, factor=1):
        return [((t, o), factor * p * self.start(job, t, o)) for t, p in chances for o in self.orders]


def changed(profile, job, own):
    return tuple(own if j == job else entry for j, entry in enumerate(profile))


@lru_cache(maxsize=256)
def least_cost(described):
    distribution, incentives, deterministic, iia, weights_only = json.loads(described)
    setting = Setting(distribution, incentives)
    program = setting.lotteries(setting.profiles, deterministic)

    def payment(j, chances, sign=1):
        return [(("paid", j, t if setting.dominant else t[j]), sign * p) for t, p in chances]

    for j, own in setting.types:
        weight = setting.weights[j][own]
        for _, _, lie, truth in setting.temptations(j, own):
            waiting = setting.mean_start(j, truth, -weight) + setting.mean_start(j, lie, weight)
            program.require(payment(j, truth) + payment(j, lie, -1) + waiting, lower=0)
        for twin in range(own) if weights_only else []:
            if setting.weights[j][twin] == weight:
                mine, theirs = setting.belief(j, own, own), setting.belief(j, twin, twin)
                program.require(setting.mean_start(j, mine) + setting.mean_start(j, theirs, -1), 0, 0)
    for (j, k), t in product(combinations(setting.jobs, 2), setting.profiles) if iia else []:
        before = [((t, order), 1) for order in setting.orders if order.index(j) < order.index(k)]
        program.require([*before, (("first", j, k, t[j], t[k]), -1)], 0, 0)
    return program.minimum([term for j in setting.jobs for term in payment(j, setting.chance.items())])


class Stated:
    """The start and the payment of each job in each profile."""

    def __init__(self, setting, mechanism):
        self.setting, profiles = setting, setting.profiles
        self.means, self.fees = (
            list(map(numbers, mechanism[key])) for key in ("expected_starts", "payments")
        )
        self.starts, self.paid = (
            {t: [grid[j][t[j]] for j in setting.jobs] for t in profiles} for grid in (self.means, self.fees)
        )
        self.has_rule = "start_times" in mechanism or "precedence" in mechanism
        if "profile_payments" in mechanism:
            self.paid = dict(zip(profiles, map(numbers, mechanism["profile_payments"]), strict=True))
        if "start_times" in mechanism:
            self.starts = dict(zip(profiles, map(numbers, mechanism["start_times"]), strict=True))
        if "precedence" in mechanism:
            pairs = sorted((j, k, a, b) for (j, a), (k, b) in combinations(setting.types, 2) if j < k)
            self.starts = {t: [0] * len(t) for t in profiles}
            for (j, k, a, b), share in zip(pairs, numbers(mechanism["precedence"]), strict=True):
                for t in (t for t in profiles if (t[j], t[k]) == (a, b)):
                    self.starts[t][k] += share * setting.lengths[j][a]
                    self.starts[t][j] += (1 - share) * setting.lengths[k][b]
        self.cost = sum(chance * sum(self.paid[t]) for t, chance in setting.chance.items())

    def orders(self, t):
        """Those that give exactly the starts of this profile."""
        setting = self.setting
        return [o for o in setting.orders if [setting.start(j, t, o) for j in setting.jobs] == self.starts[t]]

    def is_lottery(self, t):
        program = self.setting.lotteries([t])
        for j, start in enumerate(self.starts[t]):
            program.require(self.setting.mean_start(j, [(t, 1)]), start, start)
        return program.minimum([]) == 0

    def is_consistent(self):
        return all(
            sum(p * table[t][j] for t, p in self.setting.belief(j, own, own)) == grid[j][own]
            for table, grid in ((self.starts, self.means), (self.paid, self.fees))
            for j, own in self.setting.types
        ) and (not self.has_rule or all(self.orders(t) or self.is_lottery(t) for t in self.starts))

    def is_realisable(self):
        setting = self.setting
        program = setting.lotteries(setting.profiles)
        for j, own in setting.types:
            program.require(setting.mean_start(j, setting.belief(j, own, own)), *[self.means[j][own]] * 2)
        return program.minimum([]) == 0

    def is_iia(self):
        def agree(rule):
            first = {
                (j, k, t[j], t[k], order.index(j) < order.index(k))
                for t, order in zip(self.starts, rule, strict=True)
                for j, k in combinations(self.setting.jobs, 2)
            }
            return len(first) == len({entry[:4] for entry in first})

        choices = list(map(self.orders, self.starts))
        if math.prod(map(len, choices)) > 5000:
            raise TooLarge
        return any(map(agree, product(*choices)))

    def gains(self):
        """The positive ones, by (job, type, report, profile)."""
        found = {}
        for j, own in self.setting.types:
            weight = self.setting.weights[j][own]
            for report, profile, *sides in self.setting.temptations(j, own):
                lie, truth = (
                    sum(p * (self.paid[t][j] - weight * self.starts[t][j]) for t, p in side) for side in sides
                )
                if lie > truth:
                    found[j, own, report, profile] = lie - truth
        return found

    def is_monotone(self):
        setting = self.setting
        return all(
            all(
                self.starts[changed(t, j, heavy)][j] <= self.starts[changed(t, j, light)][j]
                for t in self.starts
            )
            if setting.dominant
            else self.means[j][heavy] <= self.means[j][light]
            for j, light in setting.types
            for heavy in setting.reports(j, light)
            if light in setting.reports(j, heavy) and setting.weights[j][heavy] > setting.weights[j][light]
        )

    def runs_as(self, outcome):
        return outcome is None or (
            self.has_rule and self.paid[tuple(outcome["reports"])] == numbers(outcome["payments"])
        )


def mechanism(statement):
    keys = ("distribution", "incentives", "deterministic", "iia", "weights_only")
    bound = math.inf if statement["bound"] is None else Fraction(statement["bound"])
    if "mechanism" in statement:
        setting = Setting(statement["distribution"], statement["incentives"])
        stated = Stated(setting, statement["mechanism"])
        starts = {(j, setting.weights[j][own], stated.means[j][own]) for j, own in setting.types}
        if not (
            stated.has_rule
            and stated.is_consistent()
            and not stated.gains()
            and stated.cost == Fraction(statement["value"])
            and stated.runs_as(statement.get("outcome"))
            and (not statement["deterministic"] or all(map(stated.orders, setting.profiles)))
            and (not statement["iia"] or stated.is_iia())
            and (not statement["weights_only"] or len(starts) == len({entry[:2] for entry in starts}))
        ):
            return False
    elif statement["value"] is not None or "outcome" in statement:
        return False
    return bound <= least_cost(json.dumps([statement[key] for key in keys]))


def audit(statement):
    stated = Stated(Setting(statement["distribution"], statement["incentives"]), statement["mechanism"])
    gains, best = stated.gains(), {}
    for (job, own, report, _), gain in gains.items():
        best[job, own, report is None] = max(gain, best.get((job, own, report is None), 0))
    listed = {
        (one["job"], one["type"], one["report"], one["profile"] and tuple(one["profile"])): Fraction(
            one["gain"]
        )
        for one in statement["deviations"]
    }
    return (
        stated.is_consistent()
        and listed.items() <= gains.items()
        and {(job, own, report is None): gain for (job, own, report, _), gain in listed.items()} == best
        and stated.cost == Fraction(statement["cost"])
        and stated.is_monotone() == statement["monotone"]
        and (stated.has_rule or stated.is_realisable()) == statement["realisable"]
        and stated.runs_as(statement.get("outcome"))
    )


IS_TRUE = {"mechanism": mechanism, "mechanism-audit": audit}
