"""A table as LaTeX. It needs the package booktabs."""

from fjsp_desktop.studies.report.tables import Cell, Row, Table

_ESCAPES = str.maketrans(
    {character: f"\\{character}" for character in "&%$#_{}"}
    | {character: f"{{{character}}}" for character in "[]*"}
    | {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
    | {"<": "$<$", ">": "$>$", "|": "$|$", "±": r"$\pm$", "−": "$-$", "×": r"$\times$"}
    | {"χ": r"$\chi$", "²": "$^2$", "₂": "$_2$", "\n": " ", "\r": " "}
)


def latex(table: Table) -> str:
    """A floating table with the title and the notes as its caption."""
    caption = " ".join((f"{table.title}.", *table.notes, *table.cautions))
    lines = [
        r"% Needs \usepackage{booktabs}",
        r"\begin{table}",
        r"\centering\small",
        rf"\caption{{{_escaped(caption)}}}",
        rf"\begin{{tabular}}{{l{'r' * len(table.headings)}}}",
        r"\toprule",
        _line((table.corner, [Cell(heading) for heading in table.headings])),
        r"\midrule",
        *map(_line, table.rows),
        *([r"\midrule", *map(_line, table.totals)] if table.totals else ()),
        r"\bottomrule",
        r"\end{tabular}",
        r"\end{table}",
    ]
    return "\n".join(lines) + "\n"


def _line(row: Row) -> str:
    return " & ".join((_escaped(row[0]), *map(_cell, row[1]))) + r" \\"


def _cell(cell: Cell) -> str:
    text = rf"\textbf{{{_escaped(cell.text)}}}" if cell.is_best else _escaped(cell.text)
    spread = cell.spread and rf"$\pm$ {cell.spread}"
    sign = cell.sign and f"${cell.sign.replace('−', '-')}$"
    return " ".join(filter(None, (text, spread, cell.remark, sign)))


def _escaped(text: str) -> str:
    return text.translate(_ESCAPES)
