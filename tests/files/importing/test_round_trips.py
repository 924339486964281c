"""Seeded random problems, written in random untidy forms, come back as they were."""

import csv
import os
import random

import numpy as np
import pytest

from sahhsc_gui.files.opening import open_inputs
from sahhsc_gui.model.problem import Problem
from tests.files.importing.samples import write_xlsx

SEEDS = range(int(os.environ.get("SAHHSC_IMPORT_SEEDS", "150")))
WORDS = ["NA", "007", "D", "I", "Depot", "São Paulo", "St. John's", "Ayr, North", "Köln", "null", "X", "12"]


def random_problem(dice):
    size = dice.randint(2, 9)
    ids = dice.choice(
        [
            [str(n + 1) for n in range(size)],
            [str(n) for n in range(size)],
            [str(n) for n in dice.sample(range(10, 900), size)],
            dice.sample(WORDS, size),
        ]
    )
    digits = dice.choice([0, 1, 2])

    def numbers(*shape):
        return np.reshape([round(dice.uniform(1, 900), digits) for _ in range(np.prod(shape))], shape)

    flows = numbers(size, size) * (numbers(size, size) > 250) * (1 - np.eye(size))
    flows[0, -1] = flows[-1, 0] = 5
    times = np.triu(numbers(size, size), 1)
    given = {"flows": flows, "times": times + times.T, "hub_cost": numbers(size)}
    return Problem(
        tuple(ids), numbers(size, 2), names=tuple(f"Town {chr(65 + n)}" for n in range(size)), given=given
    )


def node_rows(problem, dice):
    columns = [
        [dice.choice(["id", "ID", "Node", "Code"]), *problem.ids],
        [dice.choice(["name", "City"]), *problem.names],
        [dice.choice(["x", "Easting"]), *problem.positions[:, 0]],
        [dice.choice(["Y", "y_coord"]), *problem.positions[:, 1]],
        [dice.choice(["hub_cost", "Fixed cost"]), *problem.hub_cost],
    ]
    dice.shuffle(columns)
    return columns if dice.random() < 0.2 else [list(row) for row in zip(*columns, strict=True)]


def pair_rows(problem, role, dice):
    values, nodes = problem.given[role], range(problem.size)
    form = dice.choice(["labels", "names", "both", "bare", "list"])
    if form == "list":
        rows = [[problem.ids[i], problem.ids[j], values[i, j]] for i in nodes for j in nodes if values[i, j]]
        dice.shuffle(rows)
        return [dice.choice([["from", "to", "value"], ["Origin", "Destination", role]]), *rows]
    if form == "bare":
        return values.tolist()
    cells = values.astype(object)
    down, across = dice.sample(nodes, len(nodes)), dice.sample(nodes, len(nodes))
    if role == "flows" and dice.random() < 0.5:
        cells[values == 0] = ""
    elif role == "times" and dice.random() < 0.5:
        across = down
        hidden = np.tri(len(nodes), k=dice.choice([0, -1]), dtype=bool)
        cells[np.ix_(down, down)] = np.where(dice.choice([hidden, hidden.T]), "", cells[np.ix_(down, down)])
    lines = {"labels": [problem.ids], "names": [problem.names]}.get(form, [problem.ids, problem.names])
    dice.shuffle(lines)
    corner = [dice.choice(["", "id", "from \\ to"])] if len(lines) == 1 else ["", ""]
    rows = [corner + [line[j] for j in across] for line in lines]
    rows += [[line[i] for line in lines] + [cells[i, j] for j in across] for i in down]
    if role == "flows" and dice.random() < 0.3:
        sums = ["Total", *[""] * (len(lines) - 1), *values.sum(axis=1)[down]]
        rows = [[*row, total] for row, total in zip(rows, sums, strict=True)]
        rows.append([*sums[: len(lines)], *values.sum(axis=0)[across], values.sum()])
    return rows


def untidied(rows, dice):
    if dice.random() < 0.3:
        rows = [["Plan for next year"], [], *rows]
    if dice.random() < 0.2:
        rows = [["", *row] for row in rows]
    if dice.random() < 0.2:
        rows = [*rows, [], ["Note: figures are made up"]]
    return rows


def written(problem, dice, folder):
    tables = {
        "nodes": node_rows(problem, dice),
        **{r: pair_rows(problem, r, dice) for r in ("flows", "times")},
    }
    tables = {name: untidied(rows, dice) for name, rows in tables.items()}
    if dice.random() < 0.25:
        return write_xlsx(folder / "book.xlsx", tables)
    delimiter, mark = dice.choice([",.", ";,", ";.", "\t.", "\t,", ",,"])
    encoding = dice.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"])
    for name, rows in tables.items():
        with (folder / f"{name}.csv").open("w", encoding=encoding, newline="") as file:
            writer = csv.writer(file, delimiter=delimiter, lineterminator=dice.choice(["\n", "\r\n"]))
            for row in rows:
                writer.writerow([c if isinstance(c, str) else f"{c:g}".replace(".", mark) for c in row])
    return folder


@pytest.mark.parametrize("seed", SEEDS)
def test_a_problem_comes_back_from_any_form(tmp_path, seed):
    dice = random.Random(seed)
    problem = random_problem(dice)
    assert open_inputs([written(problem, dice, tmp_path)]).problem == problem
