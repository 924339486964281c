"""A planner's ways through the whole window, with mouse and keys."""

from sahhsc_gui.model.counts import Count
from tests.ui.window.user import laid_out, small_project


def test_from_a_rate_and_four_hubs_to_a_saved_network(user_of, tmp_path):
    user = user_of(small_project(capacitated=False))
    results = user.window.results

    def transport():
        return next(figure for words, figure, _ in results.cost.rows if words == "Transport")

    laid_out(results.no_rate).setFocus()
    user.press("Tab", "Return")
    user.type("0.1")
    user.press("Tab")
    user.type("4")
    user.press("F5")
    user.wait_for_result()
    assert (user.status, len(user.network.hubs)) == ("Optimal network", 4)
    assert not results.no_rate.isVisible()

    solved, before = user.document.evaluation, transport()
    node = next(node for node in range(7) if node not in user.network.hubs)
    farthest = max(user.network.hubs, key=lambda hub: user.problem.distances[node, hub])
    point = user.hold((node, user.network.hub_of[node]), farthest)
    assert transport() != before
    user.let_go(point)
    assert user.document.evaluation.cost.transport > solved.cost.transport

    user.save_as(tmp_path / "plan.sahhsc")
    again = user_of()
    again.open(tmp_path / "plan.sahhsc")
    again.wait(lambda: again.network == user.network)
    assert (again.problem.parameters.transport_rate, again.problem.parameters.hub_count) == (0.1, Count(4, 4))
    assert again.window.results.cost.rows == results.cost.rows
    assert again.window.parameters.fields["hub_count"].text() == "4"
