"""Reading a matrix, with or without labels."""

from dataclasses import replace

import numpy as np

from sahhsc_gui.files.importing.blocks import Block, read_numbers
from sahhsc_gui.files.importing.context import Context
from sahhsc_gui.files.importing.frame import Frame, find_frame, plain_frame
from sahhsc_gui.files.importing.gaps import Pairs, mirrored_triangle
from sahhsc_gui.files.importing.limits import check_nodes
from sahhsc_gui.files.importing.merged import unmerged
from sahhsc_gui.files.importing.node_list import Locate, NodeList, check_distinct, folded, is_count
from sahhsc_gui.files.importing.numbers import is_word
from sahhsc_gui.files.importing.records import note_left_out, overflow_error, short_error
from sahhsc_gui.files.importing.sheet import Sheet, quoted
from sahhsc_gui.files.importing.vocabulary import is_remark, is_total, list_field, unit_named
from sahhsc_gui.model.arrays import Floats, Ints
from sahhsc_gui.model.problem import MAX_NODES
from sahhsc_gui.model.wording import listing

_DIAGONAL_MARKS = ("x", "×", "na", "n/a", "nan", "null", "*", "\\", "/")


class Matrix:
    def __init__(self, sheet: Sheet, nodes: NodeList | None, context: Context) -> None:
        self._context = context
        self._left_out: list[tuple[int, int]] = []
        if sheet.exact:
            self.frame = plain_frame(sheet)
        else:
            frame = self._trimmed(find_frame(sheet, nodes, context.settings.labels), nodes)
            self.frame = self._trimmed(frame.turned(), nodes).turned()
            self.frame = replace(self.frame, sheet=frame.sheet)
        self.sheet = self.frame.sheet
        self.is_labelled = bool(len(self.frame.headers) or len(self.frame.stubs))
        self.size = max(len(self.frame.rows), len(self.frame.columns))
        if (
            self.size > MAX_NODES
            and 2 * (short := min(len(self.frame.rows), len(self.frame.columns))) < self.size
        ):
            raise sheet.error(
                f"it is no matrix, as it has {self.size:,} rows and {short:,} columns of numbers, "
                "and no list, as no two columns name nodes. Head those origin and destination."
            )
        check_nodes(sheet.place(), self.size)
        context.finding(sheet).body = self.frame.rows, self.frame.columns

    def _trimmed(self, frame: Frame, nodes: NodeList | None) -> Frame:
        """Without the rows of totals, remarks and stray cells."""
        sheet, rows = frame.sheet, frame.rows
        known = {folded(label) for line in frame.across() for label in line if label and not is_total(label)}
        lines = frame.down()
        counts = sheet.filled[np.ix_(rows, frame.columns)].sum(axis=1)
        keep = np.ones(len(rows), dtype=bool)
        for index, row in enumerate(rows):
            labels = [line[index] for line in lines if line[index]]
            if any(folded(x) in known or (nodes and nodes.find(x) is not None) for x in labels):
                continue
            cells = sheet.cells[row, frame.columns]
            words_only = all(
                is_word(cell) for cell in cells if cell != "" and (labels or not lines or cell != "-")
            )
            if labels:
                is_note = words_only and (
                    counts[index] > 0 or is_remark(labels[0]) or index >= len(known) > 0
                )
                keep[index] = not any(map(is_total, labels)) and not is_note
            else:
                apart = index > 0 and (row > rows[index - 1] + 1 or not keep[index - 1])
                is_spare = index >= min(len(known) or len(frame.columns), len(frame.columns))
                is_stray = counts[index] <= 1 and (apart or bool(lines)) and (bool(lines) or is_spare)
                keep[index] = not (
                    is_stray or (bool(lines) and is_spare) or (words_only and (apart or bool(lines)))
                )
                if not lines and apart and counts[index] == 1 and index == len(rows) - 1:
                    keep[index] &= bool(sheet.filled[rows[:-1], frame.columns[np.argmax(cells != "")]].any())
        for row in rows[~keep]:
            cell = int(row), int(sheet.filled[row].argmax())
            self._left_out.append(cell[::-1] if sheet.sideways else cell)
        return replace(frame, rows=rows[keep])

    def _lines(self, down: bool) -> list[tuple[list[str], Locate]]:
        frame, exact = self.frame, self.sheet.exact
        if down:
            places = [[(int(row), int(column)) for row in frame.rows] for column in frame.stubs]
        else:
            places = [[(int(row), int(column)) for column in frame.columns] for row in frame.headers]
        for cell in (cell for cells in places for cell in cells):
            self.sheet.check_label(*cell)
        return [([self.sheet.text(*c, verbatim=exact) for c in cells], cells.__getitem__) for cells in places]

    def used_labels(self) -> set[str]:
        return {
            folded(label) for down in (False, True) for labels, _ in self._lines(down) for label in labels
        }

    def own_nodes(self) -> NodeList:
        """The nodes, for a problem without a node table."""
        if not self.is_labelled and abs(len(self.frame.rows) - len(self.frame.columns)) > 1:
            raise self.sheet.error(
                f"it has {len(self.frame.rows):,} rows and {len(self.frame.columns):,} columns of numbers, "
                "but a matrix is square. If it holds several, put an empty row between them."
            )
        lines = [line for line in self._lines(False) + self._lines(True) if len(line[0]) == self.size]
        if not lines:
            size = self.size + (self._bare_triangle() is not None)
            return NodeList([str(number + 1) for number in range(size)], [], self.sheet.title)
        ids, locate = min(lines, key=lambda line: not all(map(is_count, line[0])))
        check_distinct(self.sheet, ids, ids, locate)
        ids = [folded(label) if is_count(label) else label for label in ids]
        names = [labels for labels, _ in lines if all(map(is_word, labels))]
        others = [labels for labels in names if not set(map(folded, labels)) & set(map(folded, ids))]
        has_two_lines = max(len(self.frame.headers), len(self.frame.stubs)) > 1
        if others and (has_two_lines or ids not in names):
            return NodeList(ids, others[0], self.sheet.title)
        return NodeList(ids, ids if ids in names else [], self.sheet.title)

    def _positions(self, down: bool, nodes: NodeList) -> Ints | None:
        """The node of each row or column, by the line of labels that fits best."""
        lines = self._lines(down)
        if not lines:
            return None
        found = [[nodes.find(label) for label in labels] for labels, _ in lines]
        best = min(range(len(lines)), key=lambda n: (found[n].count(None), is_count(lines[n][0][0])))
        labels, locate = lines[best]
        positions = nodes.resolve(self.sheet, labels, locate, self._context)
        check_distinct(self.sheet, labels, positions.tolist(), locate)
        for (others, place), matches in zip(lines, found, strict=True):
            if is_word(others[0]) or None not in matches:
                for index in [n for n, node in enumerate(matches) if node not in (None, positions[n])][:1]:
                    cause = f"{quoted(others[index])} and {quoted(labels[index])} are different nodes"
                    raise self.sheet.error(f"{cause} in {nodes.source}.", *place(index))
        return positions

    def _bare_triangle(self) -> bool | None:
        """For a triangle without its diagonal, whether it is the lower one."""
        cells = self.sheet.cells[np.ix_(self.frame.rows, self.frame.columns)]
        if len(cells) != cells.shape[1] or any(str(c).strip("0.,-–—") == "" for c in cells.diagonal()):
            return None
        filled, lower = cells != "", np.tri(len(cells), dtype=bool)
        return True if (filled == lower).all() else False if (filled == lower.T).all() else None

    def _placed(self, nodes: NodeList) -> tuple[Ints, Ints]:
        frame, size = self.frame, len(nodes)
        origins, destinations = self._positions(True, nodes), self._positions(False, nodes)
        if origins is not None and destinations is not None:
            return origins, destinations
        order = next((x for x in (origins, destinations) if x is not None), np.arange(size))
        if not self.is_labelled and self.size == size - 1 and (lower := self._bare_triangle()) is not None:
            return (order[1:], order[:-1]) if lower else (order[:-1], order[1:])
        sides = []
        for lines, labelled, extent, start in (
            (frame.rows, origins, self.sheet.cells.shape[0], frame.headers),
            (frame.columns, destinations, self.sheet.cells.shape[1], frame.stubs),
        ):
            first = start[-1] + 1 if len(start) else 0 if extent == len(order) else lines[0]
            # An empty line is a node without values if the place of every line then fits.
            fits = lines[-1] - first + 1 == len(order) or extent - first == len(order)
            if labelled is not None or len(lines) == len(order):
                sides.append(order)
            elif fits or (len(start) and lines[-1] - first + 2 == len(order) and self._bare_edge()):
                sides.append(order[lines - first])
            else:
                raise self.sheet.error(
                    f"the matrix has {len(frame.rows):,} rows and {len(frame.columns):,} columns of values "
                    f"for the {len(order):,} nodes of {nodes.source}. "
                    "Label its rows and columns, or mend its size."
                )
        return sides[0], sides[1]

    def _bare_edge(self) -> bool:
        """A labelled triangle without its diagonal has a first or last line that is empty."""
        filled = self.sheet.filled[np.ix_(self.frame.rows, self.frame.columns)]
        return not (np.triu(filled).any() and np.tril(filled).any())

    def read(self, role: str, nodes: NodeList) -> Pairs:
        if not nodes.is_partial:
            return self._read(role, nodes)
        lines = [labels for down in (False, True) for labels, _ in self._lines(down)]
        best = max(lines, key=lambda labels: sum(map(nodes.has, labels)), default=[])
        others = [label for label in dict.fromkeys(best) if label and not nodes.has(label)]
        wider = NodeList([*nodes.ids, *others], [*nodes.names, *[""] * len(others)], nodes.source)
        return self._read(role, wider).among_first(len(nodes))

    def _read(self, role: str, nodes: NodeList) -> Pairs:
        frame, sheet, context = self.frame, self.sheet, self._context
        if not len(frame.rows) or not len(frame.columns):
            raise sheet.error(f"there is no matrix or list of {role.replace('_', ' ')} in it.")
        self._check_lengths()
        origins, destinations = self._placed(nodes)
        note_left_out(sheet, self._left_out, context)
        rows, columns = np.full((2, len(nodes)), -1)
        rows[origins], columns[destinations] = frame.rows, frame.columns
        block = Block(role, frame.rows, frame.columns, unit_named(role, sheet.caption(frame.rows[0])))
        values: Floats = np.full((len(nodes), len(nodes)), np.nan)
        flows = frame.columns if role == "flows" else frame.columns[:0]
        source = unmerged(
            self._without_diagonal_marks(rows, columns), frame.rows, frame.columns, flows, context
        )
        read = read_numbers(source, [block], context)[0]
        values[np.ix_(origins, destinations)] = read
        form = f"a matrix of {len(origins):,} × {len(destinations):,}"
        context.finding(sheet).form = form if self.is_labelled else f"{form}, in the order of the nodes"
        for lines, what in ((rows, "row"), (columns, "column")):
            if self.is_labelled and (lines < 0).any():
                absent = [nodes.label(node) for node in np.flatnonzero(lines < 0)]
                context.note(sheet, f"It has no {what} for {listing(absent)}.")

        corners = [sheet.text(row, column) for row in frame.headers for column in frame.stubs]
        is_turned = any([*map(list_field, text.split("\\"))] == ["destination", "origin"] for text in corners)
        if is_turned:
            context.note(sheet, "Its corner says that the rows are the destinations.")

        def place(origin: int, destination: int) -> str:
            cell = (rows[destination], columns[origin]) if is_turned else (rows[origin], columns[destination])
            return sheet.place(*cell) if min(cell) >= 0 else sheet.place()

        pairs = Pairs(sheet, role, values.T if is_turned else values, place)
        return pairs if sheet.exact else mirrored_triangle(pairs, origins, context)

    def _without_diagonal_marks(self, rows: Ints, columns: Ints) -> Sheet:
        diagonal = [cell for cell in zip(rows, columns, strict=True) if min(cell) >= 0]
        marked = [cell for cell in diagonal if str(self.sheet.cells[cell]).casefold() in _DIAGONAL_MARKS]
        if not marked:
            return self.sheet
        cells = self.sheet.cells.copy()
        cells[tuple(np.transpose(marked))] = ""
        return replace(self.sheet, cells=cells)

    def _check_lengths(self) -> None:
        """A line with a cell too many or too few would put its values under the wrong nodes."""
        frame, sheet = self.frame, self.sheet
        if sheet.lengths is None:
            return
        lengths, end = sheet.lengths[frame.rows], frame.columns[-1] + 1
        if len(frame.headers):
            width = sheet.lengths[frame.headers[-1]]
            for row in frame.rows[lengths > width]:
                if sheet.filled[row, width] and not is_word(sheet.cells[row, width]):
                    raise overflow_error(sheet, row, width)
        short = lengths < end
        blanks = ~sheet.filled[np.ix_(frame.rows[~short], frame.columns)]
        if short.sum() == 1 and len(short) > 2 and not blanks.any():
            raise short_error(sheet, frame.rows[short][0])
