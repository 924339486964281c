import random

import pytest
from PySide6.QtCore import Qt

TEXTS = (
    "5",
    "0,25",
    "x",
    "",
    "never",
    "1\t2\n3\t4",
    "id\tx\ty\nN\t1\t2\nM\t3\t4",
    "\tCork\nAyr\t7",
    "7\n8\n9\n1",
)


@pytest.mark.parametrize("seed", range(4))
def test_random_work_in_the_tables_is_undone_exactly(user, seed):
    pick, before = random.Random(seed).choice, user.document.project

    def select():
        table = user.tables.view.table
        if table.rowCount():
            user.select(*((pick(range(table.rowCount())), pick(range(table.columnCount()))) for _ in "ab"))

    moves = (
        lambda: user.open(pick(["Nodes", "Nodes", "Flows", "Times", "Central link costs"])),
        lambda: user.paste(pick(TEXTS)),
        lambda: user.paste(user.copy(labels=pick([True, False]))),
        lambda: user.press(Qt.Key.Key_Delete),
        lambda: user.tables.view.selectRow(0),
        lambda: user.use("Mirror"),
        lambda: user.tables.view.sort_rows(pick(range(-1, 13))),
        lambda: user.tables.filter.setText(pick(["", "", "a"])),
        user.document.undo_stack.undo,
        select,
        select,
    )
    for _ in range(80):
        pick(moves)()
        assert user.tables.view.table.problem is user.problem
    assert user.steps
    user.document.undo_stack.setIndex(0)
    assert user.document.project == before
