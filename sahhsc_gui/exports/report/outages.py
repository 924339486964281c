"""The plan for the loss of each hub."""

from collections import defaultdict
from collections.abc import Mapping
from typing import Any

from sahhsc_gui.studies.outages import Outages


def outage_contents(outages: Outages) -> dict[str, Any]:
    recovered = (outage for outage in outages.outages if outage.recovers)
    return {"plans": [(o.hub, _grouped(o.backup_hubs), _grouped(o.backup_central_hubs)) for o in recovered]}


def _grouped(backups: Mapping[int, int]) -> list[tuple[int, list[int]]]:
    """Each backup, with those that go to it."""
    groups = defaultdict(list)
    for node, backup in backups.items():
        groups[backup].append(node)
    return sorted(groups.items())
