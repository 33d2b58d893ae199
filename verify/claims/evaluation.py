"""Run one claim on its cases, and decide its status and evidence."""

import inspect
import time
import traceback
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from certificates import Certificate, Rejected, check

from .definition import Claim, Evidence, Finding, Status, Undecided

# A bare certificate decides a case only if its kind says yes or no by itself.
_AFFIRMING = frozenset({"valid", "facet", "inside", "vertex"})
_DENYING = frozenset({"violated", "not-facet", "outside", "not-vertex"})


@dataclass(frozen=True)
class Checked:
    """A certificate, the case that gave it, and the sentence with which the checker accepted it."""

    case: str
    certificate: Certificate
    sentence: str


@dataclass(frozen=True)
class Verdict:
    status: Status
    evidence: Evidence | None = None
    tested: str = ""
    notes: tuple[str, ...] = ()
    certificates: tuple[Checked, ...] = ()
    failure: str | None = None
    """Set when the claim raised or ran out of time."""
    timed_out: bool = False
    seconds: float = 0.0

    def as_recorded(self, claim: Claim) -> bool:
        """A claim that declares itself undecided, for lack of data, contradicts no record."""
        return self.failure is None and self.status in (claim.expect, "undecided")


def _findings(result: object) -> list[Finding]:
    if isinstance(result, Finding):
        return [result]
    if isinstance(result, bool):
        return [Finding(result)]
    if isinstance(result, Certificate):
        if result.kind not in _AFFIRMING | _DENYING:
            raise TypeError(
                f'a "{result.kind}" certificate says neither yes nor no; return a Finding with it'
            )
        return [Finding(result.kind in _AFFIRMING, certificates=[result])]
    if isinstance(result, Iterable) and not isinstance(result, str | bytes | dict):
        if findings := [finding for part in result for finding in _findings(part)]:
            return findings
        raise TypeError("the claim returned an empty list, which tests nothing")
    raise TypeError(f"a claim returns a bool, a Finding or a certificate, not {type(result).__name__}")


def _parameters(claim: Claim) -> list[str]:
    parameters = inspect.signature(claim.test).parameters.values()
    return [parameter.name for parameter in parameters if parameter.default is parameter.empty]


def _arguments(claim: Claim, case: Any) -> tuple[Any, ...]:
    return case if isinstance(case, tuple) and len(_parameters(claim)) > 1 else (case,)


def _label(claim: Claim, arguments: tuple[Any, ...]) -> str:
    return ", ".join(f"{name} = {value}" for name, value in zip(_parameters(claim), arguments, strict=False))


def _range_text(claim: Claim, calls: Sequence[tuple[Any, ...]]) -> str:
    values = [arguments[0] for arguments in calls if len(arguments) == 1 and type(arguments[0]) is int]
    if len(values) == len(calls) > 2 and values == list(range(values[0], values[0] + len(values))):
        text = f"{_label(claim, calls[0])} to {values[-1]}"
    elif len(values) == len(calls) > 1:
        text = ", ".join([_label(claim, calls[0]), *map(str, values[1:])])
    elif len(calls) > 3:
        text = f"{len(calls)} cases, from {_label(claim, calls[0])} to {_label(claim, calls[-1])}"
    else:
        text = "; ".join(_label(claim, arguments) for arguments in calls)
    return ": ".join(filter(None, (text, claim.scope)))


def _describe(error: BaseException, claim: Claim) -> str:
    if isinstance(error, Rejected):
        return f"the checker rejected a certificate: {error}"
    own_file = inspect.unwrap(claim.test).__code__.co_filename
    lines = [
        frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == own_file
    ]
    return f"{type(error).__name__}{f' at line {lines[-1]}' if lines else ''}: {error}"


def evaluate(claim: Claim, *, full: bool = False) -> Verdict:
    """Try the cases in order, up to the first counterexample."""
    start = time.perf_counter()
    cases = claim.full_cases if full else claim.cases
    calls = [()] if cases is None else [_arguments(claim, case) for case in cases]
    notes: list[str] = []
    checked: list[Checked] = []
    done = certified = 0
    status: Status = "confirmed"
    failure = label = None
    try:
        if not calls:
            raise Undecided("it runs only with --full" if claim.full_cases else "it has no cases")
        for arguments in calls:
            label = _label(claim, arguments)
            findings = _findings(claim.test(*arguments))
            if failed := [finding for finding in findings if not finding.holds][:1]:
                status, findings, notes = "refuted", failed, []
            for finding in findings:
                accepted = [Checked(label, each, check(each)) for each in finding.certificates]
                checked += accepted
                note = finding.note or ((accepted[-1].sentence if accepted else "fails") if failed else "")
                if note:
                    notes.append(f"{label}: {note}" if label else note)
            done += 1
            has_certificates = all(finding.certificates for finding in findings)
            if claim.evidence == "certified" and not has_certificates:
                raise TypeError('the evidence is declared "certified", but this case has no certificate')
            # A refutation rests on its counterexample alone.
            certified = done * has_certificates if failed else certified + has_certificates
            if failed:
                break
    except Undecided as reason:
        status = "undecided"
        notes.append(f"{label}: {reason}" if label else str(reason))
    except (Exception, SystemExit) as error:
        status, failure = "undecided", ": ".join(filter(None, (label, _describe(error, claim))))
    evidence: Evidence | None = claim.evidence or ("certified" if certified == done else "exhaustive")
    return Verdict(
        status,
        evidence if done and not failure else None,
        _range_text(claim, calls[:done]) if done else "",
        tuple(notes),
        tuple(checked),
        failure,
        seconds=time.perf_counter() - start,
    )
