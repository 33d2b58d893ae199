"""Results as text, as JSON and as JUnit XML."""

import re
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from xml.etree import ElementTree

from .results import Result

# Beyond this many claims, only the notes of those that need attention are shown.
_FEW = 20
_NOT_XML = re.compile("[^\t\n\r\x20-\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")


def complaint(result: Result) -> str:
    """Why a claim is not as recorded."""
    return result.failure or f"recorded as {result.expect}, but {result.status}"


def details(result: Result) -> list[str]:
    correction = [f"corrected by {result.corrected_by}"] if result.corrected_by else []
    return [result.statement, *result.notes, *correction]


def _lines(result: Result, verbose: bool) -> list[str]:
    status = "STOPPED" if result.timed_out else "ERROR" if result.failure else result.status
    about = "; ".join(filter(None, (result.source, result.tested)))
    lines = [f"  {status:<9}  {result.evidence or '':<10}  {result.id}{f'  ({about})' if about else ''}"]
    if verbose or not result.as_recorded:
        lines += [f"      {line}" for line in details(result)]
    elif result.status != "confirmed":
        lines += [f"      {note}" for note in result.notes[-1:]]
    if not result.as_recorded:
        lines.append(f"      {'' if result.failure else 'NOT AS RECORDED: '}{complaint(result)}")
    return lines


def totals(results: Sequence[Result]) -> dict[str, int]:
    statuses = Counter(result.status for result in results)
    return {status: statuses[status] for status in ("confirmed", "refuted", "undecided")}


def as_text(results: Sequence[Result]) -> str:
    lines = []
    for topic in dict.fromkeys(result.topic for result in results):
        own = [result for result in results if result.topic == topic]
        lines += [topic, *(line for result in own for line in _lines(result, len(results) <= _FEW)), ""]
    counts = ", ".join(f"{count} {status}" for status, count in totals(results).items())
    checked = sum(len(result.certificates) for result in results)
    lines.append(f"Claims: {counts}. Certificates accepted by the checker: {checked}.")
    for title, stopped in (("Not as recorded", False), ("Stopped", True)):
        if ids := [each.id for each in results if not each.as_recorded and each.timed_out == stopped]:
            lines.append(f"{title}: {', '.join(ids[:_FEW])}{', ...' * (len(ids) > _FEW)}")
    if all(result.as_recorded for result in results):
        lines.append("Every decided claim came out as recorded.")
    return "\n".join(lines)


def as_json(result: Result, out: Path | None) -> dict[str, object]:
    return {
        "id": result.id,
        "topic": result.topic,
        "source": result.source,
        "statement": result.statement,
        "status": result.status,
        "expected": result.expect,
        "as_recorded": result.as_recorded,
        "evidence": result.evidence,
        "tested": result.tested,
        "notes": list(result.notes),
        "corrected_by": result.corrected_by,
        "error": result.failure,
        "certificates": [str(out / each.path) for each in result.certificates if out and each.path],
        "checked": len(result.certificates),
        "seconds": round(result.seconds, 3),
    }


def _element(
    parent: ElementTree.Element, tag: str, text: str = "", /, **attributes: object
) -> ElementTree.Element:
    cleaned = {name: _NOT_XML.sub("\ufffd", str(value)) for name, value in attributes.items()}
    element = ElementTree.SubElement(parent, tag, cleaned)
    element.text = _NOT_XML.sub("\ufffd", text)
    return element


def _junit_tag(result: Result) -> str | None:
    if not result.as_recorded:
        return "error" if result.failure else "failure"
    return "skipped" if result.status == "undecided" and result.expect != "undecided" else None


def as_junit(results: Sequence[Result]) -> bytes:
    """A suite for each topic. A claim passes if it is as recorded, so a known misprint passes."""
    root = ElementTree.Element("testsuites", name="polycert")
    for topic in dict.fromkeys(result.topic for result in results):
        own = [result for result in results if result.topic == topic]
        tags = Counter(map(_junit_tag, own))
        counts = {"failures": tags["failure"], "errors": tags["error"], "skipped": tags["skipped"]}
        seconds = f"{sum(result.seconds for result in own):.3f}"
        suite = _element(root, "testsuite", name=topic, tests=len(own), time=seconds, **counts)
        for result in own:
            case = _element(suite, "testcase", classname=topic, name=result.id, time=f"{result.seconds:.3f}")
            text = "\n".join(_lines(result, verbose=True))
            if tag := _junit_tag(result):
                message = "; ".join(result.notes[-1:]) if tag == "skipped" else complaint(result)
                _element(case, tag, text, message=message)
            _element(case, "system-out", text)
    ElementTree.indent(root)
    return bytes(ElementTree.tostring(root, encoding="utf-8", xml_declaration=True)) + b"\n"
