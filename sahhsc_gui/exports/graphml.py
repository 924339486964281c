"""The network as GraphML."""

import math
from pathlib import Path

import networkx

from sahhsc_gui.exports import records
from sahhsc_gui.exports.records import Record
from sahhsc_gui.exports.subject import Subject
from sahhsc_gui.exports.text import visible


def write_graphml(subject: Subject, path: Path) -> None:
    problem = subject.problem
    about = {
        "name": subject.title,
        "status": subject.status,
        "verdict": subject.verdict,
        "space": problem.space,
        **records.figure_record(subject),
        **records.parameter_record(problem.parameters),
    }
    graph = networkx.Graph(**_attributes(about))
    for node, site in enumerate(records.site_records(subject)):
        record = _attributes(site | records.other_ties(subject, node))
        x, y = problem.positions[node].tolist()
        graph.add_node(record.pop("id"), label=visible(subject.name(node)), x=x, y=y, **record)
    for record in map(_attributes, records.link_records(subject)):
        graph.add_edge(record.pop("source"), record.pop("target"), **record)
    networkx.write_graphml_xml(graph, path)


def _attributes(record: Record) -> Record:
    """GraphML has no empty or infinite value, and XML no control characters."""
    present = {key: value for key, value in record.items() if value not in (None, "", math.inf)}
    return {key: visible(value) if isinstance(value, str) else value for key, value in present.items()}
