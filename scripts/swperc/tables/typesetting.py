"""The tables of a run as LaTeX fragments, ready for \\input."""

import math
from collections.abc import Callable
from typing import Any

import pandas as pd

from swperc.tables import latex

ROWS_PER_BLOCK = 44


def _blocks(columns: str, header: list[str], rows: list[list[str]], side_by_side: int) -> str:
    """Split a long table into blocks between which a page may break. Repeated cells are blank."""
    count = 1 if len(rows) <= 20 else side_by_side
    count *= max(math.ceil(len(rows) / (count * ROWS_PER_BLOCK)), 1)
    height = max(math.ceil(len(rows) / count), 1)
    blocks = []
    for start in range(0, max(len(rows), 1), height):
        body, previous = [], None
        for cells in rows[start : start + height]:
            if previous and cells[:2] != previous:
                body.append(r"\addlinespace")
            body.append(latex.row(["", "", *cells[2:]] if cells[:2] == previous else cells))
            previous = cells[:2]
        blocks.append(latex.tabular(columns, header, body))
    lines = [
        "\\hfil\n".join(blocks[i : i + side_by_side]) for i in range(0, len(blocks), side_by_side)
    ]
    return "\\par\\bigskip\n".join(rf"\noindent\hfil{line}" for line in lines)


def _small(body: str) -> str:
    return f"\\begingroup\\footnotesize\\setlength{{\\tabcolsep}}{{4pt}}\n{body}\\par\n\\endgroup\n"


def _distinct(values: pd.Series) -> Callable[[float], str]:
    """A format with as few digits as keep different values apart, and at least three."""
    unique = values.unique()
    digits = next(
        (n for n in range(3, 17) if len({f"{x:.{n}g}" for x in unique}) == len(unique)), 17
    )
    return lambda value: latex.general(value, digits)


def thresholds(table: pd.DataFrame) -> str:
    """Simulated beside exact, rounded to the error; also the fitted exponent if there is one."""
    phi, p_fixed = _distinct(table["phi"]), _distinct(table["p_fixed"])
    columns: dict[str, Callable[[Any], str]] = {
        "model": lambda row: latex.text(row.model),
        "$k$": lambda row: str(row.k),
        r"$p_\mathrm{fixed}$": lambda row: p_fixed(row.p_fixed),
        r"$\phi$": lambda row: phi(row.phi),
        "simulated": lambda row: latex.with_error(row.p_c, row.p_c_sem),
        "exact": lambda row: latex.fixed(row.p_c_exact, latex.decimals_for(row.p_c_sem)),
    }
    if (table["p_fixed"] == 1).all():
        del columns[r"$p_\mathrm{fixed}$"]
    if "exponent" in table:
        columns["exponent"] = lambda row: latex.with_error(row.exponent, row.exponent_sem)
    table = table.sort_values(
        ["model", "k", "p_fixed", "phi"], ascending=[False, True, False, True]
    )
    rows = [[cell(row) for cell in columns.values()] for row in table.itertuples()]
    body = _blocks("l" * len(columns), list(columns), rows, 2 if len(columns) <= 6 else 1)
    for note in table["note"].dropna().unique():
        body += f"\\par\\smallskip\n\\noindent {latex.MISSING}: {latex.text(note)}." if note else ""
    return _small(body)


def claims(table: pd.DataFrame) -> str:
    body = []
    for claim in table.itertuples():
        verdict = (
            rf"\textbf{{{claim.verdict}}}" if claim.verdict == "does not hold" else claim.verdict
        )
        cells = [latex.text(cell) for cell in (claim.claim, claim.paper, claim.measured)]
        body += [
            latex.row([*(rf"\raggedright {cell}" for cell in cells), verdict]),
            r"\addlinespace",
        ]
    columns = "".join(rf"p{{{share}\linewidth}}" for share in (0.22, 0.2, 0.35)) + "l"
    header = ["claim", "the paper", "measured", "verdict"]
    return _small(r"\noindent" + latex.tabular(columns, header, body[:-1]))


def _polynomial(terms: pd.DataFrame) -> str:
    parts = []
    for term in terms[terms["coefficient"] != 0].itertuples():
        power = {0: "", 1: "p"}.get(term.power, f"p^{{{term.power}}}")
        size = "" if abs(term.coefficient) == 1 and power else abs(term.coefficient)
        parts.append(f"{'+' if term.coefficient > 0 else '-'} {size}{power}")
    return " ".join(parts).removeprefix("+ ")


def bond_formula(table: pd.DataFrame) -> str:
    """Each numerator A_k and denominator B_k as a paragraph, since they outgrow a line."""
    lines = []
    for (k, part), factors in table.groupby(["k", "part"], sort=False):
        product = []
        for (_, exponent), terms in factors.groupby(["factor", "exponent"]):
            factor = _polynomial(terms)
            factor = f"({factor})" if " " in factor else factor
            product.append(factor + (f"^{{{exponent}}}" if exponent > 1 else ""))
        name = "A" if part == "numerator" else "B"
        formula = r"\,".join(factor for factor in product if factor != "1")
        lines.append(rf"\hangindent=3em\noindent${name}_{k} = {formula}$\par\smallskip")
    return "\n".join([r"\begingroup\raggedright", *lines, r"\endgroup", ""])


_TYPESETTERS = {
    "thresholds": thresholds,
    "supplement_thresholds": thresholds,
    "extrapolated": thresholds,
    "claims": claims,
    "supplement_claims": claims,
    "bond_formula": bond_formula,
}


def typeset(name: str, table: pd.DataFrame) -> str:
    return _TYPESETTERS[name](table)
