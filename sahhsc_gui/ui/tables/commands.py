"""What can be done to the selected cells. Each is one undo step, or is refused and changes nothing."""

from collections.abc import Callable

import numpy as np
from PySide6.QtGui import QGuiApplication

from sahhsc_gui.model.arrays import Flags, Ints
from sahhsc_gui.model.errors import InputError
from sahhsc_gui.model.node_edits import delete_nodes
from sahhsc_gui.model.project import Project
from sahhsc_gui.model.wording import counted, isolated
from sahhsc_gui.ui.tables.base_model import Pasted
from sahhsc_gui.ui.tables.clipboard import Block, block_data, read_block
from sahhsc_gui.ui.tables.dialogs import FormDialog, parse_factor
from sahhsc_gui.ui.tables.matrix_model import MatrixModel
from sahhsc_gui.ui.tables.town_paste import as_town_list
from sahhsc_gui.ui.tables.view import TableView

Command = Callable[[TableView], str | None]
"""Returns what the user should be told, or raises InputError."""


def _cells(view: TableView) -> tuple[Ints, Ints]:
    nodes, columns = view.selected_cells()
    if not len(nodes):
        raise InputError("Select some cells first.")
    return nodes, columns


def _edit(view: TableView, text: str, project: Project) -> None:
    view.table.document.edit(text, project)


def copy(view: TableView, *, labels: bool = False) -> None:
    table, mask = view.table, view.selected_mask()
    if labels and mask.sum() <= 1:
        mask[:] = True
    if not mask.any():
        raise InputError("Select some cells first.")
    if labels and view.of_nodes:
        mask[:, 0] = mask.any(axis=1)
    rows, columns = np.flatnonzero(mask.any(axis=1)), np.flatnonzero(mask.any(axis=0)).tolist()
    if not mask[rows][:, columns].all():
        raise InputError("Only cells that line up in rows and columns can be copied together.")
    nodes = table.rows[rows].tolist()
    block = table.texts(nodes, columns)
    text_columns = {at for at, column in enumerate(columns) if not table.is_numeric(column)}
    if labels and view.of_nodes:
        block.insert(0, [table.title(column) for column in columns])
    elif labels:
        problem = table.problem
        # Names read better, but only if each leads back to its own node.
        distinct = {name.casefold() for name in problem.names if name and name not in problem.index}
        names = problem.names if len(distinct) == problem.size else problem.ids
        block = [[names[node], *row] for node, row in zip(nodes, block, strict=True)]
        block.insert(0, ["From \\ to", *(names[column] for column in columns)])
        text_columns = {0}
    QGuiApplication.clipboard().setMimeData(block_data(block, [0] * labels, text_columns))


def paste(view: TableView, *, below: bool = False) -> str:
    """`below` is under the last row."""
    table, mask = view.table, view.selected_mask()
    try:
        block = read_block(QGuiApplication.clipboard().text())
        block = _towns(view, block, mask) or block
        if len(block) == len(block[0]) == 1 and mask.any():
            _edit(view, "Paste", table.filled(*_cells(view), block[0][0]))
            return ""
        row, column = (int(mask.any(axis=a).argmax()) for a in (1, 0)) if mask.any() else (0, 0)
        pasted = table.pasted(block, table.rowCount() if below else row, column)
    except InputError as error:
        raise InputError(f"Nothing was pasted. {error}") from None
    return show_pasted(view, pasted)


def _towns(view: TableView, block: Block, selected: Flags) -> Block | None:
    """Bare names are towns to add, unless the user has picked cells for them."""
    problem = view.table.problem
    on_globe = problem.space == "geographic" or not problem.size
    whole_rows = (selected.all(axis=1) == selected.any(axis=1)).all()
    return as_town_list(block) if view.of_nodes and on_globe and whole_rows else None


def show_pasted(view: TableView, pasted: Pasted) -> str:
    table = view.table
    was_empty = not table.problem.size
    _edit(view, "Paste", pasted.project)
    if was_empty:
        view.fit_columns()
    else:
        view.select_cells(table.rows_of(pasted.nodes), pasted.columns)
    return " ".join(filter(None, pasted.notes))


def reset(view: TableView) -> str | None:
    """A scenario's own values go back to the first scenario's. Where there are none, cells are derived."""
    table, project = view.table, view.table.document.project
    cells = table.positions(*_cells(view))
    if any(table.own(key)[index].any() for key, index in cells.items()):
        for key, index in cells.items():
            project = project.with_reset(key, index)
        _edit(view, "Reset own values", project)
        return f"These cells have the values of “{isolated(project.scenarios[0].name)}” again."
    _edit(view, "Reset cells", table.filled(*_cells(view), ""))
    return None


def apply_to_all(view: TableView) -> str:
    project = view.table.document.project
    if not (cells := view.table.positions(*_cells(view))):
        raise InputError("Select costs, capacities, flows or times first.")
    for key, index in cells.items():
        project = project.with_applied_to_all(key, index)
    _edit(view, "Apply to all scenarios", project)
    return "All scenarios have these values now."


def delete_rows(view: TableView) -> None:
    nodes, document = np.unique(_cells(view)[0]).tolist(), view.table.document
    document.edit_problem(f"Delete {counted(len(nodes), 'node')}", delete_nodes(document.problem, nodes))


def delete(view: TableView) -> str | None:
    """Whole rows of the node table go; other cells are reset."""
    mask = view.selected_mask()
    if view.of_nodes and (mask.all(axis=1) == mask.any(axis=1)).all():
        delete_rows(view)
        return None
    return reset(view)


def fill(view: TableView) -> None:
    nodes, columns = _cells(view)
    dialog = FormDialog(view, "Fill", f"Put one value into {counted(len(nodes), 'cell')}.")
    line = dialog.add_line("&Value", view.table.text(nodes[0], columns[0]))
    dialog.ask(lambda: _edit(view, "Fill cells", view.table.filled(nodes, columns, line.text().strip())))


def scale(view: TableView) -> None:
    nodes, columns = _cells(view)
    dialog = FormDialog(
        view, "Scale", f"Multiply {counted(len(nodes), 'cell')} by a factor, such as 2 or 110%."
    )
    line = dialog.add_line("&Factor", "1")
    dialog.ask(
        lambda: _edit(view, "Scale cells", view.table.scaled(nodes, columns, parse_factor(line.text())))
    )


def mirror(view: TableView) -> str | None:
    table = view.table
    assert isinstance(table, MatrixModel)
    project = table.mirrored(*_cells(view))
    if project == table.document.project:
        return "These cells are the same both ways already."
    _edit(view, "Mirror cells", project)
    return None
