"""The open project. Every edit is an undo command that replaces it; views only listen."""

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from sahhsc_gui.model.evaluation import Evaluation, evaluate
from sahhsc_gui.model.network import Network
from sahhsc_gui.model.problem import Problem
from sahhsc_gui.model.project import Project
from sahhsc_gui.solver.result import Result


class Document(QObject):
    changed = Signal()
    """The project, or what is proven about it, is another."""
    replaced = Signal()
    """Another project was opened. Comes after `changed`."""
    edited = Signal(Project)
    """A new undo step was made, from this project."""
    selection_changed = Signal()

    def __init__(self, project: Project | None = None, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.undo_stack = QUndoStack(self)
        self.path: Path | None = None
        self.project = project or Project()
        self.evaluation: Evaluation | None = None
        self.result: Result | None = None
        """The solve that belongs to exactly this problem and network, if there is one."""
        self.selection: tuple[str, ...] = ()
        """Node ids, in the order in which they were picked."""
        self._before_preview: tuple[Project, Result | None] | None = None
        self._show(self.project, None)

    @property
    def problem(self) -> Problem:
        return self.project.problem

    @property
    def network(self) -> Network | None:
        return self.project.network

    @property
    def selected_nodes(self) -> list[int]:
        return [self.problem.index[node] for node in self.selection]

    def reset(self, project: Project, path: Path | None = None) -> None:
        self.path, self._before_preview = path, None
        self.select([])
        self._show(project, None)
        self.undo_stack.clear()
        self.replaced.emit()

    def edit(self, text: str, project: Project, result: Result | None = None) -> None:
        """One undo step, which also ends a preview. `result` is the solve that gave the new state."""
        before = self._before_preview or (self.project, self.result)
        self._before_preview = None
        unchanged = project.problem == before[0].problem and project.network == before[0].network
        result = result or (before[1] if unchanged else None)
        if project == before[0]:
            self._show(project, result)
        else:
            self.undo_stack.push(_Edit(self, text, before, (project, result)))
            self.edited.emit(before[0])

    def edit_problem(self, text: str, problem: Problem) -> None:
        self.edit(text, self.project.with_edit(problem))

    def edit_network(self, text: str, network: Network | None) -> None:
        self.edit(text, self.project.with_network(network))

    def supplement(self, network: Network) -> None:
        """The same ties, with recoveries found for them since. It is no undo step, so an edit stays one."""
        if not self._before_preview:
            self._show(self.project.with_network(network), self.result)

    def preview(self, project: Project) -> None:
        """Show a state of a gesture that is under way, until `edit` or `cancel_preview`."""
        self._before_preview = self._before_preview or (self.project, self.result)
        self._show(project, None)

    def cancel_preview(self) -> None:
        if self._before_preview:
            before, self._before_preview = self._before_preview, None
            self._show(*before)

    def select(self, nodes: Iterable[int]) -> None:
        selection = tuple(dict.fromkeys(self.problem.ids[node] for node in nodes))
        if selection != self.selection:
            self.selection = selection
            self.selection_changed.emit()

    def _show(self, project: Project, result: Result | None) -> None:
        self.project, self.result = project, result
        self.evaluation = evaluate(project.problem, project.network) if project.network else None
        before = self.selection
        self.selection = tuple(node for node in before if node in project.problem.index)
        self.changed.emit()
        if self.selection != before:
            self.selection_changed.emit()


def _without_caches(project: Project) -> Project:
    """A copy that holds no derived matrices, so that a long undo history stays small."""
    scenarios = tuple(replace(s, problem=replace(s.problem)) for s in project.scenarios)
    return replace(project, scenarios=scenarios)


class _Edit(QUndoCommand):
    def __init__(
        self,
        document: Document,
        text: str,
        before: tuple[Project, Result | None],
        after: tuple[Project, Result | None],
    ) -> None:
        super().__init__(text)
        self._document = document
        self._before = _without_caches(before[0]), before[1]
        self._after = _without_caches(after[0]), after[1]

    def _apply(self, project: Project, result: Result | None) -> None:
        document, shown = self._document, _without_caches(project)
        if shown.problem == document.problem:
            # Its derived matrices still hold.
            scenarios = list(shown.scenarios)
            scenarios[shown.active] = replace(shown.scenario, problem=document.problem)
            shown = replace(shown, scenarios=tuple(scenarios))
        document._before_preview = None
        document._show(shown, result)

    def undo(self) -> None:
        self._apply(*self._before)

    def redo(self) -> None:
        self._apply(*self._after)
