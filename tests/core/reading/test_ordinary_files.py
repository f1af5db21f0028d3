"""Random tables in random combinations of layout, clutter and file form come back as they were."""

import csv
import io
import random
from collections import Counter

import pytest

from tests.core.reading.samples import read, records, workbook

VARIABLES = {
    "Sex": ["Male", "Female"],
    "Smoker": ["Yes", "No"],
    "Age group": ["<18", "18-24", "25-34", "35+"],
    "Pain": ["None", "Mild", "Moderate", "Very severe"],
    "Blood type": ["A", "B", "AB", "O"],
    "Région": ["Île-de-France", "Côte d'Azur", "Rhône, Alpes"],
    "Year": ["2021", "2022", "2023"],
    "Opinion": ["Strongly agree", "Agree", "Don't know", "Disagree"],
    "Income": ["$0-$10", "$10-$50", "> $50"],
    "Arm": ["Group 1", "Group 2", "Group 3"],
}


def laid_out(names, table, rng):
    down, across, counts = table
    layout = rng.choice(["wide", "wide", "long", "records"])
    if layout == "long":
        heading = rng.choice(["n", "Count", "Freq", "Anzahl"])
        return [[*names, heading], *([*pair, n] for pair, n in Counter(records(table)).items())]
    if layout == "records":
        pairs = records(table)
        rng.shuffle(pairs)
        if rng.random() < 0.5:
            return [names, *map(list, pairs)]
        return [["ID", *names], *([i, *pair] for i, pair in enumerate(pairs, start=101))]
    header, total = [rng.choice(["", names[0]]), *across], rng.choice(["Total", "Sum", "Gesamt"])
    body = [[label, *row] for label, row in zip(down, counts, strict=True)]
    if rng.random() < 0.3:
        header, body = [*header, total], [[*row, sum(row[1:])] for row in body]
    if rng.random() < 0.3:
        body.append([total, *map(sum, list(zip(*body, strict=True))[1:])])
    return [header, *body]


def cluttered(rows, rng):
    above = rng.choice([[], [], [["Survey results"]], [["Table 2: results, by group"], []]])
    below = rng.choice([[], [], [["Source: own data"]], [[], ["Collected in May"]]])
    margin = [""] * rng.choice([0, 0, 1])
    return [[]] * rng.choice([0, 0, 2]) + [margin + row for row in above + rows + below]


def saved(rows, rng):
    if rng.random() < 0.15:
        return workbook([[cell if cell != "" else None for cell in row] for row in rows])
    width = max(map(len, rows)) * rng.randint(0, 1)
    csv.writer(
        text := io.StringIO(),
        delimiter=rng.choice(",;\t|"),
        lineterminator=rng.choice(["\n", "\r\n"]),
        quoting=rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL, csv.QUOTE_NONNUMERIC]),
    ).writerows(row + [""] * (width - len(row)) for row in rows)
    return text.getvalue().encode(rng.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"]))


def check(seed):
    rng = random.Random(seed)
    names = rng.sample(list(VARIABLES), 2)
    down, across = (VARIABLES[name] for name in names)
    table = down, across, [[rng.randint(2, 40) for _ in across] for _ in down]
    data = saved(cluttered(laid_out(names, table, rng), rng), rng)
    assert read(data).frame.stack().to_dict() == Counter(records(table)), (seed, data[:300])


@pytest.mark.slow
def test_a_random_ordinary_file_gives_its_table():
    for seed in range(500):
        check(seed)
