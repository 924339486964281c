from sahhsc_gui import Network, evaluate
from tests.ui.window.user import CEDAR, DOGWOOD, ELM, push, small_project

ALL_HUBS = Network(tuple(range(7)), (0, 0, 0, 0, 4, 4, 4))
ONE_HUB = Network((0,) * 7, (0,) * 7)


def card(user):
    saving = user.window.results.saving
    return [saving.title.text(), *saving.text.text().splitlines()] if saving.isVisible() else []


def choose(user, text):
    entries = {entry.text().replace("&", ""): entry for entry in user.window.menus.network.actions()}
    assert entries[text].isEnabled()
    entries[text].trigger()


def test_the_result_leads_with_the_saving_and_a_switch_shows_the_changes(user_of):
    project = small_project(emission_factors=(1, 1, 1))
    user = user_of(project.with_baseline(ALL_HUBS))
    results, today, now = user.window.results, evaluate(user.problem, ALL_HUBS), user.document.evaluation
    saved = today.cost.total - now.cost.total
    assert card(user)[:3] == [
        f"Saves {saved:,.0f}",
        f"{saved / today.cost.total:.1%} below today's {today.cost.total:,.0f}.",
        "Close 4 hubs and move 4 nodes.",
    ]
    assert card(user)[3].endswith(f"more ({now.emissions / today.emissions - 1:.1%}).")
    push(results.saving.changes)
    assert results.saving.y() < results.status.y()
    assert user.map.changes_shown
    user.map.show_changes(False)
    assert not results.saving.changes.isChecked()


def test_an_overloaded_baseline_is_costed_and_does_not_ask_for_a_solve(user_of):
    user = user_of(small_project().with_baseline(ONE_HUB).with_network(ONE_HUB))
    assert (user.status, card(user), user.window.results.cost.total) == ("Today's network", [], "2,000")
    assert "It breaks" in user.explanation
    assert "solve" not in user.explanation.lower()
    user.solve()
    assert user.document.project.baseline == ONE_HUB
    assert card(user)[0] == f"Costs {user.document.result.cost - 2000:,.0f} more"
    assert card(user)[-1] == "Today's network breaks 2 limits that this one keeps."


def test_a_network_that_breaks_a_limit_claims_no_saving(user_of):
    user = user_of(small_project().with_baseline(ALL_HUBS).with_network(ONE_HUB))
    assert card(user)[0].startswith("Would save")
    assert "cannot be had" in card(user)[-1]


def test_any_network_becomes_the_baseline_and_comes_back(user):
    today = user.network
    choose(user, "Set as Today's Network")
    assert (user.status, card(user)) == ("Today's network", [])
    user.drag((DOGWOOD, CEDAR), ELM)
    assert card(user)[0] == "Costs the same"
    choose(user, "Forget Today's Network")
    assert card(user) == []
    user.press("Ctrl+Z")
    assert "Move 1 node." in card(user)
    choose(user, "Back to Today's Network")
    assert (user.network, card(user)) == (today, [])


def test_a_solve_that_confirms_the_baseline_says_so(user):
    user.solve()
    choose(user, "Set as Today's Network")
    assert (user.status, card(user)) == ("Optimal network", [])
    assert "It is today's network" in user.explanation
