"""The window that shows what each number of hubs costs."""

from collections.abc import Sequence

from sahhsc_gui.model.counts import Count
from sahhsc_gui.model.wording import amount, counted, percent, percent_up
from sahhsc_gui.solver.result import Result
from sahhsc_gui.studies.hub_counts import HUB_COUNT_HEADER, HubCount, HubCounts, hub_count_rows
from sahhsc_gui.ui.bench import Bench
from sahhsc_gui.ui.panels.status import Status
from sahhsc_gui.ui.studies.hub_count.chart import HubCountChart
from sahhsc_gui.ui.studies.offers import Offer, OfferSearch, OfferWindow
from sahhsc_gui.ui.studies.parts import titled
from sahhsc_gui.ui.studies.table import Cell


def _proof(result: Result) -> str:
    if not result.network:
        return "No network is possible" if result.status == "infeasible" else "None found"
    if result.exact:
        return "Optimal"
    return f"Within {percent_up(result.gap)}" if result.gap is not None and result.bound else "Not proven"


def _offer(point: HubCount, least: float) -> Offer:
    result, figures, hubs = point.result, point.result.evaluation, counted(point.hubs, "hub")
    count = Count(point.hubs, point.hubs)
    if not figures:
        caption = " ".join([f"With {hubs}: {_proof(result).lower()}.", *result.reasons[:1]])
        return Offer([point.hubs, None, None, None, None, _proof(result)], None, count, caption)
    cost, centrals = figures.cost, len(figures.network.central_hubs)
    caption = f"{hubs}, {centrals} central: {amount(cost.total, figures.problem.units.cost)}"
    if least and cost.total > least:
        caption += f", {percent(cost.total / least - 1)} above the cheapest"
    cells: list[Cell] = [point.hubs, centrals, cost.total, cost.fixed, cost.transport, _proof(result)]
    return Offer(cells, figures, count, caption, result)


class HubCountWindow(OfferWindow):
    def __init__(self, bench: Bench, search: OfferSearch) -> None:
        chart = HubCountChart()
        super().__init__(bench, "How Many Hubs?", search, chart, "Try Each Number")
        self.chart = chart

    @property
    def found(self) -> HubCounts:
        return self.search.latest or HubCounts()

    def list_offers(self) -> tuple[Sequence[str], dict[int, Offer], int | None]:
        units, best = self.document.problem.units, self.found.best
        self.chart.show_counts(self.found, units)
        least = best.result.cost if best else None
        offers = {point.hubs: _offer(point, least or 0.0) for point in self.found.points}
        titles = ["Hubs", "Central", titled("Cost", units.cost), "Sites and links", "Transport", "Proof"]
        return titles, offers, best.hubs if best else None

    def status(self) -> Status:
        found, best, problem = self.found, self.found.best, self.document.problem
        if self.search.running:
            text = f"{counted(len(found.points), 'number')} tried so far."
            return Status(f"Trying each number of hubs… {self.search.clock}", text, "busy")
        if not self.search.latest:
            return Status("Not worked out for this data yet", "Press Try Each Number.")
        if not best:
            if found.proven:
                text = "Studies › Why Is There No Network? names the cause and finds remedies."
                return Status("No number of hubs has a network", text, "bad")
            return Status("No network was found", "Allow more time under Solver, and try again.", "warning")
        text = "Point at a bar to see its network, and click to use it."
        if not problem.parameters.transport_rate:
            text += " Transport is not counted, so more hubs seldom pay: set a transport rate."
        title = f"{counted(best.hubs, 'hub')}: {amount(best.result.cost or 0, problem.units.cost)}"
        if found.proven:
            return Status(f"The cheapest has {title}", text, "good")
        text += " Pale bars are not proven and may be too high: allow more time under Solver."
        return Status(f"The cheapest found has {title}", text, "warning")

    def export(self) -> None:
        self.export_rows("hub-counts", HUB_COUNT_HEADER, [*hub_count_rows(self.found)])
