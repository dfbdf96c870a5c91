"""The audit's rules on made-up cases whose answers are known, and the report on the real papers."""

import json
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import pytest
import sympy as sp

from ordinate import derive, formulas, tables
from ordinate.derive.audit.accuracy import reach_of, spread_of_misprint
from ordinate.derive.audit.claims import weigh
from ordinate.derive.audit.engine import sheets_of
from ordinate.derive.audit.findings import findings_in, worst_first
from ordinate.derive.audit.formulas import dimension_fault, examine
from ordinate.derive.audit.numbers import judge, read_printed
from ordinate.derive.audit.sheet import Claim, Entry
from ordinate.derive.compare import compare
from ordinate.derive.work import Approximated
from ordinate.formulas.catalogue import source_keys
from ordinate.formulas.dimensions import FORCE, LENGTH, MOMENT
from ordinate.formulas.variables import POSITIVE, symbol, whole
from ordinate.tables.document import Bullets, Document, Heading, Maths, Paragraph

ROOT = Path(__file__).parent.parent
R = sp.Rational
P, L = symbol("P", "load", FORCE, POSITIVE), symbol("L", "span", LENGTH, POSITIVE)
M, n = symbol("M", "moment", MOMENT), symbol("n", "count", range=whole(1))


def checked(printed, computed, working="slide rule", where="Table 1", **rest):
    return judge(Entry(where, "x", printed, sp.S.One * computed, working, **rest))


@pytest.mark.parametrize(
    ("printed", "computed", "working", "verdict"),
    [
        ("1.414", sp.sqrt(2), "desk", "agrees"),
        ("1.419", sp.sqrt(2), "desk", "rounding"),
        ("1.420", sp.sqrt(2), "desk", "wrong"),
        ("1.420", sp.sqrt(2), "slide rule", "rounding"),
        ("1.430", sp.sqrt(2), "slide rule", "wrong"),
        ("−1.414", sp.sqrt(2), "slide rule", "wrong"),
        ("0.12", R(1, 8), "desk", "agrees"),
        ("0.13", R(1, 8), "desk", "agrees"),
        ("1,010", 1000, "slide rule", "rounding"),
        ("1,011", 1000, "slide rule", "wrong"),
        ("3", 2, "slide rule", "rounding"),
        ("3.0", 2, "slide rule", "wrong"),
        ("0.00", sp.sqrt(8) - 2 * sp.sqrt(2), "desk", "agrees"),
    ],
)
def test_the_rule_for_numbers(printed, computed, working, verdict):
    assert checked(printed, computed, working).verdict == verdict


def test_a_number_is_shown_beside_the_truth():
    number = checked("1.420", sp.sqrt(2), "desk")
    assert (str(number.computed), str(number.units), str(number.relative)) == ("1.41421", "5.8", "0.00409")


def test_a_small_difference_is_judged_by_its_terms():
    assert checked("13.0", 10).verdict == "wrong"
    assert checked("13.0", 10, scale=R(-400)).verdict == "rounding"


def test_a_slip_is_carried_on_only_if_it_follows():
    assert checked("20.0", 10, following=R(2001, 100)).carried
    assert not checked("20.0", 10, following=R(15)).carried
    assert not checked("10.0", 10, following=R(10)).carried


def test_printed_text_is_read_with_its_last_place():
    assert read_printed("−1,200") == (-1200, 1)
    assert read_printed("3.10×10⁻⁵") == read_printed("3.10e-5") == (Fraction(31, 10**6), Fraction(1, 10**7))
    with pytest.raises(ValueError, match="not a printed number"):
        read_printed("1.2.3")


@pytest.mark.parametrize(
    ("outcomes", "verdict"), [((True, True), "holds"), ((True, False), "partly"), ((False, False), "fails")]
)
def test_claims_follow_their_tests(outcomes, verdict):
    assert weigh(Claim("", "", "", dict(zip("ab", outcomes, strict=True))), "").verdict == verdict


def test_a_wrong_factor_and_wrong_dimensions_are_measured():
    formula = formulas.Formula("t", P * L / 8, title="", gives=M, printed=P * L / 10)
    spread = spread_of_misprint(formula, formula.expr)
    assert spread.typical == spread.worst == Decimal("0.2")
    load, span = formula.symbols
    assert dimension_fault(formula, formula.printed) is None
    assert dimension_fault(formula, load * span**2) == "has the dimension force·length^2, not force·length"
    assert dimension_fault(formula, load + span).startswith("mixes the dimensions")


def test_an_approximation_is_followed_beyond_its_range():
    """n² + 1 for n² errs by 1/n²: under 1% from n = 11 on, and under 0.1% from n = 32."""
    formula = formulas.Formula("t", n**2 + 1, title="", when=[n >= 20], intent="approximate")
    (x,) = formula.symbols
    spread, reach = reach_of(formula, Approximated(x**2, x**2 + 1, {"n": range(1, 51)}, [x >= 2]))
    assert (spread.worst, spread.worst_at) == (Decimal("0.0025"), {"n": 20})
    assert reach.within == {Decimal("0.01"): (11, 50), Decimal("0.001"): (32, 50)}
    assert (reach.outside.relative, reach.outside.relative_at) == (Decimal("0.25"), {"n": 2})


def test_findings_are_material_results_grouped_and_ranked():
    numbers = [
        checked("110", 100, where="Table 1, row 1", result=True),
        checked("130", 100, where="Table 1, row 2", result=True),
        checked("150", 100, where="Table 2", result=True),
        checked("900", 100, where="Step 3"),
        checked("100.50", 100, "desk", where="Table 4", result=True),
    ]
    misprint = formulas.get("sakai.II.61")
    assert not list(findings_in("t", [examine(misprint)], []))
    assert [f.kind for f in findings_in("t", [examine(misprint, [misprint.id])], [])] == ["formula"]
    found = worst_first(findings_in("t", [], numbers))
    assert [(len(f.numbers), float(f.typical), float(f.worst)) for f in found] == [
        (1, 0.5, 0.5),
        (2, 0.2, 0.3),
    ]


def test_a_claim_is_a_finding_if_it_does_not_hold_and_misleads_by_a_material_amount():
    claims = [
        weigh(Claim(where, "", "", {"test": true}, errors), "t")
        for where, true, errors in (
            ("holds", True, (0.5,)),
            ("slight", False, (0.005,)),
            ("no design value", False, ()),
            ("misleads", False, (0.001, -0.25, 0.125)),
        )
    ]
    (found,) = findings_in("t", [], [], claims)
    assert (found.claims[0].where, float(found.worst)) == ("misleads", 0.25)
    assert float(found.typical) == pytest.approx(0.125, abs=0.006)


def test_failed_claims_stand_near_the_top_and_notation_last(run):
    top = tables.errata("pettersson").render("markdown").partition("## How the verdicts")[0]
    assert "One flange distance" in top and "carry-over factor r is largest" in top
    # An ordinary beam carries over 1/2, so 1 is too large by all of it.
    assert next(f.worst for f in derive.audit("pettersson").findings if f.kind == "claim") == 1
    assert tables.errata("eldemirdash").tables[-1].title.startswith("Notation")
    readings = json.loads(run("audit", "eldemirdash", "--format", "json").stdout)["readings"]
    assert any("b_n" in reading["transcribed"] for reading in readings)


LINKS = [(formula, formulas.get(name)) for formula in formulas.search() for name in formula.same_as]


def comparable(a, b):
    plain = not (a.is_equation or b.is_equation or "approximate" in (a.intent, b.intent))
    return plain and set(a.symbols) == set(b.symbols)


@pytest.mark.parametrize(("a", "b"), [pair for pair in LINKS if comparable(*pair)], ids=lambda f: f.id)
def test_linked_functions_of_the_same_arguments_are_identical(a, b):
    assert compare(a.expr, b.expr, a._domain).same


def test_links_are_shown_both_ways():
    shown = {checked.formula.id: checked.same_as for checked in derive.audit().formulas}
    assert LINKS
    assert all(a.id in shown[b.id] and b.id in shown[a.id] for a, b in LINKS)


@pytest.mark.parametrize("key", source_keys())
def test_every_paper_is_audited(key):
    audit = derive.audit(key)
    assert audit.numbers
    offered = [name for sheet in sheets_of(key) for name in sheet.offered]
    assert offered
    assert all(any(c.formula.id.startswith(name) for c in audit.formulas) for name in offered)
    assert not [number for number in audit.numbers if number.reason.startswith("It could not be recomputed")]
    assert all(number.reason for number in audit.numbers if number.verdict == "unverifiable")
    for formula in audit.formulas:
        assert formula.dimensions["stored"] is None
        assert formula.reach or formula.verdict != "approximate"


def test_json_holds_everything(run):
    result = run("audit", "--format", "json")
    assert result.status == 0
    report = json.loads(result.stdout)
    assert [entry["id"] for entry in report["formulas"]] == [formula.id for formula in formulas.search()]
    for entry in report["formulas"]:
        if entry["verdict"] == "wrong":
            assert entry["printed"] and entry["correction"] and entry["counterexample"]
    assert {entry["source"] for entry in report["numbers"]} == set(source_keys())
    for entry in report["numbers"]:
        if entry["verdict"] != "unverifiable":
            unit = read_printed(entry["printed"])[1]
            units = (Fraction(entry["printed"]) - Fraction(Decimal(entry["computed"]))) / unit
            assert abs(units - Fraction(entry["units"])) <= 0.06
    assert {entry["verdict"] for entry in report["claims"]} <= {"holds", "partly", "fails"}


def test_the_report_leaves_out_what_is_in_order_unless_it_is_full(run):
    brief, full = run("audit", "Pettersson").stdout, run("audit", "pettersson", "--full").stdout
    assert "pettersson.partial_beta_propped" in brief and "transcription" in brief
    assert "pettersson.carry_over" in full and "pettersson.carry_over" not in brief
    assert "Sakai" not in full
    assert all(isinstance(table, tables.Table) for table in tables.errata("pettersson").tables)


@pytest.mark.parametrize("words", [["nobody"], ["--format", "csv"], ["-o", "errata.xyz"], ["sakai", "maugh"]])
def test_bad_input_is_refused_in_one_line(run, words):
    result = run("audit", *words)
    assert (result.status, result.stdout, result.stderr.count("\n")) == (2, "", 1)


def test_a_document_keeps_text_as_text():
    parts = (Heading(2, "a*b"), Paragraph("<b>"), Bullets(["x_ |"]), Maths(sp.Symbol("alpha") ** 2))
    assert Document(parts).render("markdown") == "## a\\*b\n\n\\<b\\>\n\n- x\\_ \\|\n\n$$\n\\alpha^{2}\n$$\n"
    assert Document(parts).render().startswith("a*b\n===\n\n<b>\n\n- x_ |\n")


def test_the_errata_page_is_current(run, tmp_path):
    assert run("audit", "-o", tmp_path / "errata.md").status == 0
    current = (tmp_path / "errata.md").read_bytes() == (ROOT / "docs/errata.md").read_bytes()
    assert current, "docs/errata.md is stale: run `ordinate audit -o docs/errata.md`"
