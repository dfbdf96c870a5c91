"""Proofs as text for a terminal."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from fractions import Fraction

from ..derive import Proof, Verdict
from ..formulas.display import Terminal, abbreviations, statement
from .records import point


def in_full(proof: Proof, terminal: Terminal) -> str:
    """The claim, the numbered steps, and the verdict with its grounds."""
    formula = proof.formula
    parts = [terminal.paragraph(f"{formula.id}: {formula.title}", rest="  ")]
    parts.append(terminal.maths(statement(formula)))
    if formula._printed is not None:
        parts += ["printed as", terminal.maths(statement(formula, formula._printed))]
    if where := abbreviations(formula):
        parts += ["where", *map(terminal.maths, where)]
    for number, step in enumerate(proof.steps, 1):
        parts += [terminal.paragraph(step.text, f"{number}.".ljust(4)), *map(terminal.maths, step.maths)]
    lines = [f"Verdict: {proof.verdict}. {proof.reason}", *_grounds(proof)]
    parts.append("\n".join(terminal.paragraph(line, rest="  ") for line in lines))
    if proof.correction is not None:
        parts += ["Correction:", terminal.maths(proof.correction)]
    return "\n\n".join(filter(None, parts)) + "\n"


def in_brief(proofs: Sequence[Proof], terminal: Terminal) -> str:
    """A line for each formula, the grounds of each verdict that needs them, and the totals."""
    column = max((len(proof.formula.id) for proof in proofs), default=0)
    lines = []
    for proof in proofs:
        failed = "" if proof.usable else "  FAILED"
        lines.append(f"{proof.formula.id:{column}}  {proof.verdict}{failed}")
        reason = [proof.reason] if failed or proof.verdict is Verdict.WRONG else []
        lines += [terminal.paragraph(line, "    ", "      ") for line in (*reason, *_grounds(proof))]
    counts = Counter(proof.verdict for proof in proofs)
    totals = ", ".join(f"{counts[verdict]} {verdict}" for verdict in Verdict if counts[verdict])
    failures = sum(not proof.usable for proof in proofs)
    outcome = f"Stored forms that fail: {failures}." if failures else "No stored form fails."
    return "\n".join([*lines, "", f"{len(proofs)} formulas: {totals}.", outcome]) + "\n"


def _grounds(proof: Proof) -> list[str]:
    lines = []
    if example := proof.counterexample:
        form = "the printed form" if proof.usable and proof.verdict is Verdict.WRONG else "it"
        claimed = "has no value" if example.claimed is None else f"gives {example.claimed}"
        lines.append(f"Counterexample{_at(example.at)}: {form} {claimed}; the truth is {example.correct}.")
    if proof.condition:
        lines.append(f"Condition: {proof.condition}")
    if error := proof.error:
        worst = [f"{error.absolute}{_at(error.absolute_at)}"]
        if error.relative is not None:
            worst.append(f"relative {error.relative}{_at(error.relative_at or {})}")
        lines.append(f"Worst error: {'; '.join(worst)}" + (f" (over {error.over})." if error.over else "."))
    return lines


def _at(values: Mapping[str, Fraction]) -> str:
    return " at " + ", ".join(f"{name} = {text}" for name, text in point(values).items()) if values else ""
