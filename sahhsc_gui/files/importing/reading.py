"""What an import gave, with an account of what was understood."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from sahhsc_gui.files.importing.check_figures import figures_json, figures_line
from sahhsc_gui.files.importing.context import Finding, Spot
from sahhsc_gui.files.importing.settings import Answer
from sahhsc_gui.model.errors import InputError
from sahhsc_gui.model.network import Network
from sahhsc_gui.model.project import Project


@dataclass(frozen=True)
class Reading:
    """A project, or the error that stopped the import, with what had been understood until then."""

    outcome: Project | InputError
    findings: Sequence[Finding] = ()
    assumptions: Sequence[str] = ()
    offers: Sequence[Answer] = ()
    """Other readings that the user may prefer."""
    places: Sequence[Spot] = ()
    """The nodes that were found by name."""
    candidates: Sequence[Spot] = ()
    """The towns among which a question asks to choose."""
    is_addition: bool = False

    @property
    def project(self) -> Project:
        if isinstance(self.outcome, InputError):
            raise self.outcome
        return self.outcome

    @property
    def troubled(self) -> Finding | None:
        """The sheet that the error is about."""
        message = str(self.outcome) if isinstance(self.outcome, InputError) else ""
        return next((f for f in self.findings if f.sheet.is_subject_of(message)), None)

    def summary(self) -> list[str]:
        lines = []
        for finding in self.findings:
            lines.append(f"{finding.sheet.key}: {finding.description}")
            lines += [f"    {line}" for line in (finding.columns_line, *finding.notes) if line]
        lines += self.assumptions
        if self.findings and isinstance(self.outcome, Project):
            lines += ["You may prefer:", *(offer.line for offer in self.offers)] if self.offers else []
            lines.append(figures_line(self.outcome.problem))
        return lines

    def as_json(self) -> dict[str, Any]:
        tables = [
            {
                "file": finding.sheet.file,
                "sheet": finding.sheet.name or None,
                "roles": list(finding.roles),
                "columns": {
                    field: column + finding.sheet.first_column for field, column in finding.fields.items()
                },
                "notes": finding.notes,
            }
            for finding in self.findings
        ]
        figures = figures_json(self.outcome.problem) if isinstance(self.outcome, Project) else {}
        return {**figures, "tables": tables, "assumptions": list(self.assumptions)}


def with_todays_network(project: Project, network: Network) -> Project:
    """As the baseline and, if there is no other, as the stored network."""
    return (project if project.network else project.with_network(network)).with_baseline(network)
