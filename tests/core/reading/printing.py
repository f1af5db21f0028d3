"""Prints a random table in each layout that people use, with the table that it must read as."""

import random
from collections.abc import Callable
from dataclasses import dataclass

import pandas as pd

VARIABLES = {
    "Sex": ["Male", "Female"],
    "Smoker": ["Yes", "No"],
    "Rash": ["Rash", "No rash"],
    "Outcome": ["Improved", "No change", "Much worse"],
    "Age group": ["Under 30", "30 to 59", "Over 59"],
    "Age": ["<18", "18-24", "25-34", "35+"],
    "Pain": ["None", "Mild", "Moderate", "Very severe"],
    "Blood type": ["A", "B", "AB", "O"],
    "Région": ["Île-de-France", "Côte d'Azur", "Rhône"],
    "Year": ["2021", "2022", "2023"],
    "Opinion": ["Strongly agree", "Agree", "Don't know", "Disagree"],
    "Income": ["$0-$10", "$10-$50", "> $50"],
    "Arm": ["Group 1", "Group 2", "Group 3"],
    "Habitat": ["forest", "meadow", "marsh"],
    "Dose": ["10 mg", "20 mg", "40 mg"],
    "Shift": ["Day shift", "Night shift"],
    "Grade": ["1", "2", "3", "4"],
}


@dataclass
class Printed:
    kind: str
    rows: list[list[object]] | str
    table: pd.DataFrame

    def text(self, separator="\t"):
        if isinstance(self.rows, str):
            return self.rows
        return "\n".join(separator.join(map(str, row)) for row in self.rows)


def random_table(rng):
    down, across = rng.sample(list(VARIABLES), 2)
    rows, columns = (pd.Index(VARIABLES[name], name=name) for name in (down, across))
    most = rng.choice([15, 60, 400])
    return pd.DataFrame([[rng.randint(1, most) for _ in columns] for _ in rows], rows, columns)


def lines(table, cell=lambda count, row: [count]):
    return [
        [label, *(part for count in row for part in cell(count, row))]
        for label, row in zip(table.index, table.to_numpy().tolist(), strict=True)
    ]


def with_margins(table):
    table = table.assign(Total=table.sum(axis=1))
    table.loc["Total"] = table.sum()
    return table


def share(count, row):
    return f"{100 * count / sum(row):.1f}"


def wide(table, rng):
    shown = rng.choice([table, with_margins(table)])
    return [[rng.choice(["", table.index.name]), *shown.columns], *lines(shown)]


def typed(table, rng):
    return "\n".join(" ".join(map(str, row)).strip() for row in wide(table, rng))


def pandas_print(table, rng):
    return rng.choice([table, table.rename_axis(index=None, columns=None)]).to_string()


def boxed(table, rng):
    rows = [[str(cell).ljust(15) for cell in row] for row in wide(table, rng)]
    rule = "─" * 17 * len(rows[0])
    header, *body = ("│ " + "│ ".join(row) + "│" for row in rows)
    return "\n".join([rule, header, rule, *body, rule])


def stata(table, rng):
    shown = with_margins(table)
    rows = [[table.index.name, *shown.columns], *lines(shown)]
    header, *body = (
        f"{row[0]:>15} |{''.join(f'{cell:>16}' for cell in row[1:-1])} |{row[-1]:>10}"
        for row in rows
    )
    rule = f"{'-' * 16}+{'-' * (16 * table.shape[1] + 1)}+{'-' * 10}"
    return "\n".join(
        [f"{'':>15} |{table.columns.name:>20}", header, rule, *body[:-1], rule, body[-1]]
    )


def shares_in_cells(table, rng):
    form = rng.choice(["{n} ({p}%)", "{n} ({p})", "{p}% ({n})", "{n}a"])
    cell = lambda count, row: [form.format(n=count, p=share(count, row))]  # noqa: E731
    return [["", *table.columns], *lines(table, cell)]


def shares_in_columns(table, rng):
    step = rng.choice([1, -1])
    spanning = [part for name in table.columns for part in (name, "")]
    below = rng.choice([["n", "%"], ["Number", "Percent"]])[::step] * table.shape[1]
    body = lines(table, lambda count, row: [count, share(count, row)][::step])
    return [[table.index.name, *spanning], ["", *below], *body]


def spss(table, rng):
    rows = [["", "", "", table.columns.name, *[""] * (table.shape[1] - 1), "Total"]]
    rows.append(["", "", "", *table.columns, ""])
    for i, (label, *counts) in enumerate(lines(with_margins(table))):
        side = ["Total", ""] if label == "Total" else [table.index.name * (i == 0), label]
        rows.append([*side, "Count", *counts])
        rows.append(["", "", "% within", *(f"{100 * n / counts[-1]:.1f}%" for n in counts)])
    return rows


def long_form(table, rng):
    rows = [[*pair, count] for pair, count in table.stack().items()]
    header = [table.index.name, table.columns.name, rng.choice(["n", "Freq", "Count", "pupils"])]
    if rng.random() < 0.5:
        return [header, *rows]
    return [[rng.choice(["", "rownames"]), *header], *([i, *r] for i, r in enumerate(rows, 1))]


def records(table, rng):
    table.iloc[:] = table.to_numpy() % 9 + 2
    cases = [list(pair) for pair, count in table.stack().items() for _ in range(count)]
    rng.shuffle(cases)
    rows = [[table.index.name, table.columns.name], *cases]
    extras = {
        "ID": lambda i: 100 + i,
        "Timestamp": lambda i: f"2024-03-0{1 + i % 3} 10:00:00",
        "Height": lambda i: rng.randint(150, 200),
        "Name": lambda i: f"Person {i}",
    }
    for name in rng.sample(list(extras), rng.randint(0, 3)):
        at = 0 if name != "Height" else rng.choice([0, len(rows[0])])
        for i, row in enumerate(rows):
            row.insert(at, extras[name](i) if i else name)
    return rows


def _counts(layout):
    def printed(rng):
        table = random_table(rng)
        return Printed("counts", layout(table, rng), table)

    return printed


def out_of_n(rng):
    table = random_table(rng).iloc[:, :2].set_axis(["Cured", "not Cured"], axis=1)
    forms = [
        [[table.index.name, "Cured", "n"], *([a, b, b + c] for a, b, c in lines(table))],
        [[table.index.name, "Cured"], *([a, f"{b}/{b + c}"] for a, b, c in lines(table))],
    ]
    return Printed("counts", rng.choice(forms), table)


def one_list(rng):
    table = random_table(rng).iloc[:, :1].set_axis(["observed"], axis=1)
    name, pairs = table.index.name, lines(table)
    forms = [
        [[name, "Count"], *pairs],
        [[name, *table.index], ["Frequency", *table["observed"]]],
        "\n".join(f"{a} {b}" for a, b in [(name, "Frequency"), *pairs]),
        ", ".join(f"{a}: {b}" for a, b in pairs),
        "\n".join(f"{i}. {a}: {b}" for i, (a, b) in enumerate(pairs, 1)),
    ]
    return Printed("frequencies", rng.choice(forms), table)


def trial(rng):
    rows = pd.Index(rng.choice([["Ann", "Ari", "Aug"], ["T1", "T2", "T3", "T4"]]), name="Variety")
    names = rng.choice([["Block I", "Block II"], ["2021", "2022", "2023"], ["Hill", "Vale", "Fen"]])
    values = [[rng.randint(100, 900) / 10 for _ in names] for _ in rows]
    table = pd.DataFrame(values, rows, names)
    table.iloc[rng.randrange(len(rows)), rng.randrange(len(names))] = None
    shown = table.astype(object).fillna(rng.choice(["x", "NA", "?", "-"]))
    grid = [["Variety", *names], *lines(shown)]
    cells = [[a, b, shown.loc[a, b]] for a in rows for b in names]
    forms = [
        grid,
        "\n".join(" ".join(map(str, row)) for row in grid),
        [["Variety", "Site", "Yield"], *cells],
        [["Variety", "Yield", "Site"], *([a, value, b] for a, b, value in cells)],
    ]
    return Printed("measurements", rng.choice(forms), table)


_OF_COUNTS = [wide, typed, pandas_print, boxed, stata, shares_in_cells, shares_in_columns, spss]
LAYOUTS: dict[str, Callable[[random.Random], Printed]] = {
    **{layout.__name__: _counts(layout) for layout in [*_OF_COUNTS, long_form, records]},
    **{layout.__name__: layout for layout in (out_of_n, one_list, trial)},
}


def is_table(frame, table):
    """The same labels and cells, in any order."""
    if (set(frame.index), set(frame.columns)) != (set(table.index), set(table.columns)):
        return False
    return frame.loc[table.index, table.columns].astype(float).equals(table.astype(float))
