"""Reading today's network: each node's hub, and each hub's central hub."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from sahhsc_gui.files.importing.columns import Known, columns_of
from sahhsc_gui.files.importing.context import Context, Finding
from sahhsc_gui.files.importing.formats.delimited import read_delimited
from sahhsc_gui.files.importing.node_list import NodeList, check_distinct, folded
from sahhsc_gui.files.importing.numbers import DASHES
from sahhsc_gui.files.importing.records import Header, find_header, read_records
from sahhsc_gui.files.importing.settings import NETWORK_FIELDS, Ambiguity, Answer, Settings
from sahhsc_gui.files.importing.sheet import Sheet, grid, unobserved
from sahhsc_gui.files.importing.vocabulary import SITE_WORDS, bare, node_field
from sahhsc_gui.model.arrays import Ints
from sahhsc_gui.model.errors import InputError
from sahhsc_gui.model.network import Network
from sahhsc_gui.model.problem import Problem
from sahhsc_gui.model.wording import counted, listing

ALL_CENTRAL = "all"
_NONE = -1
_MOST_OFFERED = 6
_TODAY = r"(current|todays?|existing|assigned|its)?"
_HEADERS = {
    "central": rf"{_TODAY}(central(hub)?|mainhub|zentral(hub|e)?|gateway)(id|name|code|today)?",
    "hub": rf"{_TODAY}((regional)?hub|servedby|(assigned|allocated)to(hub)?)(id|name|code|today)?",
}


class NoCentralHubs(Ambiguity):
    """The table does not say which hubs are central."""


def _field(header: str) -> str | None:
    name = bare(header)
    named = next((field for field, pattern in _HEADERS.items() if re.fullmatch(pattern, name)), None)
    return named or ("node" if node_field(header) in ("id", "name") or name in ("spoke", "branch") else None)


def network_header(
    sheet: Sheet, is_named: bool, known: Known, settings: Settings, is_chosen: bool = False
) -> Header | None:
    """None unless it is a network. In a node table, `hub` and `central` say may, must or never."""
    header = find_header(sheet, NETWORK_FIELDS, _field, settings)
    if sheet.exact:
        return header
    if "hub" not in header.matches and (is_named or is_chosen) and 2 <= len(sheet.columns) <= 3:
        header = _by_place(header, known)
    columns = columns_of(header)
    taken = {column for found in header.matches.values() for column in found}
    if "node" not in header.matches and columns and min(columns) not in taken:
        header = replace(header, matches={**header.matches, "node": [min(columns)]})
    if not {"node", "hub"} <= header.matches.keys():
        if is_chosen:
            raise sheet.error("a network needs the columns node and hub, and may have central.")
        return None
    if is_chosen or (is_named and not columns):
        return header
    hubs = columns.get(header.matches["hub"][0])
    if hubs is None or (hubs.labels <= SITE_WORDS.keys() and not (is_named and hubs.labels == {"1"})):
        return None
    nodes = {label for c in header.matches["node"] if c in columns for label in columns[c].labels}
    # A list of sites with a `Hub ID` names each once. A network names its few hubs again and again.
    if not hubs.repeats and not is_named:
        return None
    if all(c in columns and columns[c].repeats for c in header.matches["node"]) and not is_named:
        return None
    is_plain = is_named or (bare(hubs.header) == "hub" and not hubs.labels & SITE_WORDS.keys())
    return header if is_plain or 2 * len(hubs.labels & (nodes | known.keys())) > len(hubs.labels) else None


def _by_place(header: Header, known: Known) -> Header:
    """Node, hub and central hub, in that order, if the second column names nodes of the first."""
    sheet, first = header.sheet, int(header.sheet.rows[0])
    cells = [folded(sheet.text(first, column)) for column in sheet.columns]
    below = {folded(sheet.text(row, column)) for row in sheet.rows[1:3000] for column in sheet.columns}
    is_data = any(cell in known or cell in below for cell in cells) or cells[0] == cells[1]
    fields = {field: [int(column)] for field, column in zip(NETWORK_FIELDS, sheet.columns, strict=False)}
    placed = replace(
        header,
        row=-1 if is_data else first,
        matches={**fields, **{f: header.matches[f] for f in header.chosen if f in header.matches}},
    )
    columns = list(columns_of(placed).values())
    is_tree = (
        len(columns) > 1
        and not columns[0].repeats
        and all(b.repeats and b.labels <= columns[0].labels | known.keys() for b in columns[1:])
    )
    return placed if is_tree else header


class NetworkTable:
    def __init__(self, header: Header, context: Context) -> None:
        self._context, self.sheet = context, header.sheet
        finding = context.finding(self.sheet)
        # Where it shares its sheet with the node table, the finding is about that.
        self._is_alone = finding.roles != ("nodes", "network")
        own = context if self._is_alone else replace(context, findings={self.sheet.key: Finding(self.sheet)})
        self._records = read_records(header, NETWORK_FIELDS, own)
        self._texts = {
            field: [
                "" if text in DASHES and not self.sheet.exact else text
                for text in self._records.texts(field, self.sheet.exact)
            ]
            for field in self._records.fields
        }
        self.labels = list(
            dict.fromkeys(filter(None, (text for texts in self._texts.values() for text in texts)))
        )

    def read(self, nodes: NodeList, problem: Problem, current: Network | None = None) -> Network:
        """The nodes that it leaves out keep their hubs of `current`."""
        listed = self._nodes("node", nodes)
        check_distinct(self.sheet, self._texts["node"], listed.tolist(), lambda n: self._cell("node", n))
        hubs, centrals = self._nodes("hub", nodes), self._nodes("central", nodes)
        if self.sheet.exact and len(listed) == len(nodes) and min(hubs.min(), centrals.min()) >= 0:
            network = Network(tuple(hubs[listed.argsort()]), tuple(centrals[listed.argsort()]))
        else:
            hub_of = self._hub_of(listed, hubs, centrals, nodes, problem, current)
            central_of = self._central_of(hub_of, listed, centrals, nodes, problem, current)
            network = Network(tuple(hub_of), tuple(central_of[hub_of]))
        sites = f"{counted(len(network.hubs), 'hub')}, {len(network.central_hubs)} of them central"
        finding = self._context.finding(self.sheet)
        finding.form = sites if self._is_alone else f"{finding.form}; {sites}"
        if not self._is_alone:
            finding.fields |= {
                field: column for field, column in self._records.fields.items() if field != "node"
            }
            finding.notes = [note for note in finding.notes if not note.startswith("Columns not used")]
        return network

    def _cell(self, field: str, position: int | np.integer) -> tuple[int, int]:
        return int(self._records.rows[position]), self._records.fields[field]

    def _nodes(self, field: str, nodes: NodeList) -> Ints:
        """_NONE where the cell is empty."""
        texts = self._texts.get(field, [""] * len(self._records.rows))
        given = np.flatnonzero([bool(text) or field == "node" for text in texts])
        found = np.full(len(texts), _NONE)
        found[given] = nodes.resolve(
            self.sheet, [texts[n] for n in given], lambda n: self._cell(field, given[n]), self._context
        )
        return found

    def _hub_of(
        self,
        listed: Ints,
        hubs: Ints,
        centrals: Ints,
        nodes: NodeList,
        problem: Problem,
        current: Network | None,
    ) -> Ints:
        hub_of = np.array(current.hub_of) if current else np.full(len(nodes), _NONE)
        hub_of[listed[hubs >= 0]] = hubs[hubs >= 0]
        sites = np.setdiff1d(np.r_[hubs, centrals], [_NONE])
        if not len(sites):
            raise self.sheet.error("it names no hub.")
        for row in np.flatnonzero(np.isin(listed, sites) & (hubs >= 0) & (hubs != listed))[:1]:
            cause = (
                f"{nodes.label(listed[row])} is a hub, so it cannot have the hub {nodes.label(hubs[row])}."
            )
            raise self.sheet.error(
                f"{cause} A hub's central hub goes in the column central.", *self._cell("hub", row)
            )
        hub_of[sites] = sites
        # A node that was left out may have lost its hub.
        untied = np.flatnonzero((hub_of < 0) | (hub_of[hub_of] != hub_of))
        if len(untied):
            names = listing([nodes.label(node) for node in untied])
            if not current and not self._context.settings.unlisted:
                raise Ambiguity(
                    f"{self.sheet.place()}: it gives no hub for {names}. Add them, or say what counts.",
                    [Answer("Each is served by the nearest hub", "unlisted", "nearest")],
                )
            sites = np.flatnonzero(hub_of == np.arange(len(nodes)))
            hub_of[untied] = _nearest(untied, sites, problem)
            self._context.note(self.sheet, f"It gives no hub for {names}: the nearest serves each.")
        return hub_of

    def _central_of(
        self,
        hub_of: Ints,
        listed: Ints,
        centrals: Ints,
        nodes: NodeList,
        problem: Problem,
        current: Network | None,
    ) -> Ints:
        """Of each hub."""
        hubs, central_of = np.unique(hub_of), np.full(len(nodes), _NONE)
        if (centrals < 0).all():
            chosen = self._chosen_centrals(hubs, hub_of, nodes)
            central_of[hubs] = _nearest(hubs, chosen, problem)
            return central_of
        central_of[centrals[centrals >= 0]] = centrals[centrals >= 0]
        for row in np.flatnonzero(centrals >= 0):
            hub = hub_of[listed[row]]
            if central_of[hub] not in (_NONE, centrals[row]):
                other = (
                    "is a central hub itself"
                    if central_of[hub] == hub
                    else f"has {nodes.label(central_of[hub])} in another row"
                )
                cause = f"the hub {nodes.label(hub)} cannot have the central hub {nodes.label(centrals[row])}"
                cause += f": it {other}."
                raise self.sheet.error(cause, *self._cell("central", row))
            central_of[hub] = centrals[row]
        for hub in hubs[central_of[hubs] < 0]:
            if not current:
                raise self.sheet.error(f"it gives no central hub for the hub {nodes.label(hub)}.")
            kept = current.central_of[hub]
            if central_of[kept] in (_NONE, kept) and current.central_of[kept] == hub_of[kept] == kept:
                central_of[[hub, kept]] = kept
            else:
                central_of[hub] = _nearest(np.array([hub]), np.unique(central_of[central_of >= 0]), problem)[
                    0
                ]
        return central_of

    def _chosen_centrals(self, hubs: Ints, hub_of: Ints, nodes: NodeList) -> Ints:
        answer = self._context.settings.centrals
        if len(hubs) == 1 or answer == ALL_CENTRAL:
            self._context.note(self.sheet, "It names no central hubs: every hub is one.")
            return hubs
        if not answer:
            largest = [hub for hub, _ in Counter(hub_of.tolist()).most_common(_MOST_OFFERED)]
            raise NoCentralHubs(
                f"{self.sheet.place()}: it names no central hubs. Are all its {len(hubs)} hubs central?",
                [
                    Answer("Yes, all hubs are central", "centrals", ALL_CENTRAL),
                    *(
                        Answer(f"Only {nodes.names[h] or nodes.ids[h]}", "centrals", nodes.ids[h])
                        for h in largest
                    ),
                ],
            )
        names = [answer] if nodes.has(answer) else [name.strip() for name in answer.split(",")]
        for name in names:
            if nodes.find(name) not in hubs.tolist():
                raise InputError(f"--centrals: {name!r} is not one of the hubs of {self.sheet.title}.")
        self._context.note(
            self.sheet, f"It names no central hubs: each hub has the nearest of {listing(names)}."
        )
        return np.array([nodes.find(name) for name in names])


def _nearest(origins: Ints, sites: Ints, problem: Problem) -> Ints:
    """A site is its own nearest, even where another lies at the same spot."""
    nearest = sites[problem.times[np.ix_(origins, sites)].argmin(axis=1)]
    return np.where(np.isin(origins, sites), origins, nearest)


def pasted_network(
    cells: str | Sequence[Sequence[str]],
    problem: Problem,
    current: Network | None = None,
    centrals: str | None = None,
) -> Network:
    """The network in a clipboard's text or rows: node, hub and central hub, by id or name.

    Without central hubs it raises `NoCentralHubs`; pass the value of one of its answers as `centrals`.
    """
    place, settings = "The pasted cells", Settings(centrals=centrals)
    if isinstance(cells, str):
        (sheet,) = read_delimited(
            place,
            cells.replace("\r\n", "\n").rstrip("\n") + "\n",
            "tab" if "\t" in cells else None,
            unobserved,
        )
    else:
        sheet = Sheet(place, grid(place, cells, strip=True)[0])
    if not len(sheet.rows):
        raise InputError("There is nothing to paste.")
    nodes = NodeList(problem.ids, problem.names, "the project")
    header = find_header(sheet, NETWORK_FIELDS, _field, settings)
    if not {"node", "hub"} <= header.matches.keys():
        header = _columns_of_nodes(sheet, nodes)
    context = Context(settings, unobserved, {sheet.key: Finding(sheet)}, is_node=nodes.has)
    return NetworkTable(header, context).read(nodes, problem, current)


def _columns_of_nodes(sheet: Sheet, nodes: NodeList) -> Header:
    """The first that name nodes, as rows copied from the window have a role and figures among them."""
    first = int(sheet.rows[0])
    is_headed = len(sheet.rows) > 1 and not any(nodes.has(sheet.text(first, c)) for c in sheet.columns)
    header = Header(sheet, first if is_headed else -1, {})
    found = [n for n, c in columns_of(header).items() if 2 * sum(map(nodes.has, c.values)) > len(c.values)]
    if len(found) < 2:
        raise sheet.error("a network needs a column of nodes and one of their hubs, by id or name.")
    return replace(
        header, matches={field: [column] for field, column in zip(NETWORK_FIELDS, found, strict=False)}
    )
