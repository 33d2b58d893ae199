"""`polycert verify`."""

import argparse

from verify.claims.catalogue import topic_claims
from verify.claims.evaluation import evaluate

from .frame import Outcome


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("targets", nargs="+", metavar="TOPIC", help="a topic, then optionally claim ids")
    parser.add_argument("--full", action="store_true", help="run the longer ranges")


def run(options: argparse.Namespace) -> Outcome:
    topic, *ids = options.targets
    lines, failed = [], False
    for claim in topic_claims(topic):
        if not ids or claim.id in ids:
            verdict = evaluate(claim, full=options.full)
            failed |= not verdict.as_recorded(claim)
            mark = "" if verdict.as_recorded(claim) else "NOT AS RECORDED "
            lines.append(f"{mark}{claim.id}: {verdict.status}, {verdict.evidence}, {verdict.seconds:.1f} s")
            lines += [f"    {line}" for line in (verdict.tested, *verdict.notes, verdict.failure) if line]
    return Outcome({}, "\n".join(lines), exit_status=int(failed))
