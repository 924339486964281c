"""Known optima on the AP data."""

import pytest

from sahhsc_gui import InputError, solve
from sahhsc_gui.files.table1 import table1_rows
from sahhsc_gui.model.options import Options
from sahhsc_gui.solver import supervisor


def assert_matches(row, result):
    assert result.status == ("infeasible" if row.cost is None else "optimal")
    assert result.cost == (None if row.cost is None else pytest.approx(row.cost, abs=0.01))


@pytest.fixture(scope="module")
def table1(shared_data):
    return table1_rows(shared_data / "ap")


@pytest.mark.parametrize("number", range(54))
def test_auto_gives_each_row_of_table_1(number, table1, workers):
    assert_matches(table1[number], supervisor.solve(table1[number].problem, Options(), workers=workers))


@pytest.mark.parametrize("number", [1, 7, 9])
def test_the_papers_model_gives_rows_of_table_1(number, table1):
    assert_matches(table1[number], solve(table1[number].problem, method="paper", time_limit=300))


@pytest.mark.parametrize(
    ("case", "rule", "deadline", "cost"),
    [
        ("20TT", "radius", 65000, 269008.313),
        ("25LL", "radius", 60000, 420138.327),
        ("25TT", "arrival", 60000, 256185.588),
        ("50LL", "arrival", 85000, 87083.137),
    ],
)
def test_auto_proves_optima_that_another_solver_proved(case, rule, deadline, cost, ap, workers):
    result = supervisor.solve(
        ap(case, rule=rule, deadline=deadline), Options(time_limit=300), workers=workers
    )
    assert (result.status, result.cost) == ("optimal", pytest.approx(cost, abs=0.01))


def test_the_same_input_and_seed_give_the_same_network(ap):
    problem = ap("25TT", rule="arrival", deadline=80000)
    assert len({solve(problem, seed=3, time_limit=300).network for _ in range(3)}) == 1


def test_the_papers_model_refuses_a_size_that_would_exhaust_memory(ap):
    with pytest.raises(InputError, match=r"about [\d,]+ GB of memory"):
        solve(ap("100LL"), method="paper")
