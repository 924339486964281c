"""The network as GraphML."""

from pathlib import Path

import networkx

from sahhsc_gui.exports.records import Record, link_records, site_records
from sahhsc_gui.exports.subject import Subject
from sahhsc_gui.exports.text import visible


def write_graphml(subject: Subject, path: Path) -> None:
    problem = subject.problem
    about = {
        "name": subject.title,
        "status": subject.status,
        "verdict": subject.verdict,
        "space": problem.space,
    }
    graph = networkx.Graph(**_attributes(about))
    for node, record in enumerate(map(_attributes, site_records(subject))):
        x, y = problem.positions[node].tolist()
        graph.add_node(record.pop("id"), label=visible(subject.name(node)), x=x, y=y, **record)
    for record in map(_attributes, link_records(subject)):
        graph.add_edge(record.pop("source"), record.pop("target"), **record)
    networkx.write_graphml_xml(graph, path)


def _attributes(record: Record) -> Record:
    """GraphML has no empty value, and XML no control characters."""
    present = {key: value for key, value in record.items() if value not in (None, "")}
    return {key: visible(value) if isinstance(value, str) else value for key, value in present.items()}
