"""The precision that a calling program has set for its own arithmetic changes none of our digits."""

import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parent.parent
COARSE = """
import decimal, flint, mpmath
traps = [decimal.Inexact, decimal.Rounded, decimal.FloatOperation]
decimal.setcontext(decimal.Context(prec=2, rounding=decimal.ROUND_UP, Emin=-9, Emax=9, traps=traps))
flint.ctx.prec = mpmath.mp.prec = 10
"""
WORK = """
from ordinate import derive, formulas, tables
beta = formulas.get("pettersson.22")
print(beta.evaluate(kL="4.27", xi="0.3", digits=20), beta.lambdify("math")(0.001, 0.3))
print(formulas.export(beta, "excel"))
print(tables.tabulate(beta, {"kL": "0:4:1", "xi": "0:1:0.25"}, decimals=4, interpolation=True))
print(tables.check_table(beta, "examples/printed_beta.csv"))
print(derive.prove("sakai.practical.M_l_1").error)
print([(proof.verdict, proof.error) for proof in derive.check("examples/handbook_portal.toml").values()])
print(tables.errata("pettersson").render("markdown"))
print(dict(derive.factor(derive.load("examples/polygonal_girder.toml")).results()))
"""


def test_a_coarse_context_changes_nothing():
    plain, coarse = (
        subprocess.check_output([sys.executable, "-X", "utf8", "-c", program], cwd=ROOT)
        for program in (WORK, COARSE + WORK)
    )
    assert plain == coarse and b"0.11686655971821618756" in plain
