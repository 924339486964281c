"""The window that shows what cleaner networks cost."""

from collections.abc import Sequence

from sahhsc_gui.model.breakdown import emissions_text
from sahhsc_gui.model.wording import amount, counted, percent, rounded_up
from sahhsc_gui.studies.tradeoffs import KG_PER_TONNE, NOTE, TRADEOFF_HEADER, Corner, Tradeoff, tradeoff_rows
from sahhsc_gui.ui.bench import Bench
from sahhsc_gui.ui.panels.status import Status
from sahhsc_gui.ui.studies.offers import Offer, OfferSearch, OfferWindow
from sahhsc_gui.ui.studies.parts import titled
from sahhsc_gui.ui.studies.tradeoff.chart import TradeoffChart


def _caption(point: Corner, cheapest: Corner) -> str:
    units = point.evaluation.problem.units
    if point.cost_per_tonne is None:
        emissions = emissions_text(point.emissions, units.emissions)
        return f"The cheapest: {amount(point.cost, units.cost)} and {emissions}."
    return (
        f"Emits {percent(1 - point.emissions / cheapest.emissions)} less than the cheapest, for "
        f"{amount(point.cost - cheapest.cost, units.cost)} more. Using it sets the carbon price to "
        f"{amount(KG_PER_TONNE * point.price, units.money, 15)} a tonne."
    )


def _offer(point: Corner, cheapest: Corner) -> Offer:
    problem, network = point.evaluation.problem, point.network
    cells = [
        point.cost,
        point.emissions / KG_PER_TONNE,
        point.cost_per_tonne,
        rounded_up(KG_PER_TONNE * point.from_price, 4),
        len(network.hubs),
        ", ".join(map(problem.named, network.hubs)),
    ]
    return Offer(cells, point.evaluation, point.price, _caption(point, cheapest))


class TradeoffWindow(OfferWindow):
    def __init__(self, bench: Bench, search: OfferSearch) -> None:
        chart = TradeoffChart()
        super().__init__(bench, "Cost Against Emissions", search, chart, "Find the Networks")
        self.chart = chart

    @property
    def found(self) -> Tradeoff:
        return self.search.latest or Tradeoff()

    @property
    def possible(self) -> bool:
        return super().possible and self.document.problem.parameters.counts_emissions

    def list_offers(self) -> tuple[Sequence[str], dict[int, Offer], int | None]:
        units, points = self.document.problem.units, self.found.points
        tonnes, per_tonne = units.emissions.replace("kg", "t", 1), f"{units.money or 'cost'}/t"
        self.chart.show_points([(point.emissions / KG_PER_TONNE, point.cost) for point in points])
        self.chart.name_axes(
            titled("Emissions", tonnes), titled("Cost without carbon", units.cost), with_values=bool(points)
        )
        titles = [
            titled("Cost", units.cost),
            tonnes,
            f"{per_tonne} avoided",
            f"Best from {per_tonne}",
            "Hubs",
            "Sites",
        ]
        offers = {key: _offer(point, points[0]) for key, point in enumerate(points)}
        return titles, offers, 0 if points else None

    def status(self) -> Status:
        points = self.found.points
        if self.search.running:
            text = f"{counted(len(points), 'network')} so far. {NOTE}"
            return Status(f"Finding the networks… {self.search.clock}", text, "busy")
        if not self.document.problem.parameters.counts_emissions:
            text = "In the main window, open Emissions under Parameters and choose vehicles or type factors."
            return Status("There are no emission factors yet", text)
        if not self.search.latest:
            return Status("Not worked out for this data yet", f"Press Find the Networks. {NOTE}")
        if not points:
            if self.found.proven:
                text = "Studies › Why Is There No Network? names the cause and finds remedies."
                return Status("No network is possible", text, "bad")
            return Status("No network was found", "Allow more time under Solver, and try again.", "warning")
        if not self.found.proven:
            text = f"{NOTE} Allow more time under Solver for a proof."
            return Status(
                f"{counted(len(points), 'network')} found, but there may be better ones", text, "warning"
            )
        if len(points) == 1:
            return Status("The cheapest network is also the cleanest", NOTE, "good")
        text = f"Point at one to see it, and click to use it. {NOTE}"
        return Status(f"{counted(len(points), 'network')} from the cheapest to the cleanest", text, "good")

    def export(self) -> None:
        self.export_rows("tradeoff", TRADEOFF_HEADER, [*tradeoff_rows(self.found)])
