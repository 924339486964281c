import random

import pytest

from sahhsc_gui import Network, Problem, evaluate
from sahhsc_gui.model.errors import InputError
from sahhsc_gui.model.network_edits import demote, possible_parents, promote, relink

LINE = Problem(tuple("abcdef"), [(x, 0) for x in (0, 1, 5, 8, 10, 11)])
NETWORK = Network((0, 0, 2, 2, 4, 4), (0, 0, 0, 0, 4, 4))


def test_a_node_follows_its_new_hub_and_a_hub_takes_its_nodes_along():
    assert relink(NETWORK, 1, 4) == Network((0, 4, 2, 2, 4, 4), (0, 4, 0, 0, 4, 4))
    assert relink(NETWORK, 2, 4) == Network(NETWORK.hub_of, (0, 0, 4, 4, 4, 4))


@pytest.mark.parametrize(("node", "parent"), [(1, 3), (2, 2), (0, 4)])
def test_a_link_must_go_one_level_up(node, parent):
    with pytest.raises(InputError):
        relink(NETWORK, node, parent)


def test_the_nodes_of_a_closed_hub_go_to_the_nearest_other():
    problem = LINE.with_cells("times", (2, 0), 4.0)
    assert demote(problem, NETWORK, 2) == Network((0, 0, 0, 4, 4, 4), (0, 0, 0, 4, 4, 4))


def test_the_first_promotion_makes_a_network_whose_central_hub_cannot_go():
    star = promote(LINE, None, 3)
    assert (star.hubs, star.central_hubs) == ((3,), (3,))
    with pytest.raises(InputError, match="only central hub"):
        demote(LINE, star, 3)


@pytest.mark.parametrize("seed", range(5))
def test_no_sequence_of_edits_breaks_the_three_levels(seed):
    chance, network = random.Random(seed), NETWORK
    for _ in range(100):
        node = chance.randrange(6)
        if (parents := possible_parents(network, node)) and chance.random() < 0.5:
            network = relink(network, node, chance.choice(parents))
        elif node in network.hubs and network.central_hubs != (node,) and chance.random() < 0.7:
            network = demote(LINE, network, node)
        else:
            network = promote(LINE, network, node)
        assert evaluate(LINE, network).valid


def test_with_two_levels_a_site_opens_and_closes_in_one_step():
    problem = LINE.with_parameters(levels=2)
    opened = promote(problem, promote(problem, None, 0), 4)
    assert opened == Network((0, 0, 0, 0, 4, 0), (0, 0, 0, 0, 4, 0))
    assert demote(problem, opened, 0) == Network((4,) * 6, (4,) * 6)
    with pytest.raises(InputError, match="only hub"):
        demote(problem, demote(problem, opened, 0), 4)
