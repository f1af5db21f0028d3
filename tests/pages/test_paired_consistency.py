"""On random tables, the verdict, the working, the follow-ups and the report must tell one story."""

import re

import numpy as np
import pytest

from core.paired import exact_paired
from ui.paired.analysis import analyse
from ui.paired.report import paired_report
from ui.paired.spec import SPEC
from ui.session.cells import labelled_table
from ui.session.state import PageState


@pytest.mark.slow
def test_no_page_contradicts_itself():
    generator, verdicts = np.random.default_rng(3), []
    for _ in range(120):
        size, alpha = generator.choice([2, 2, 2, 3, 4]), generator.choice([0.05, 0.05, 0.01, 0.2])
        shares = generator.dirichlet(np.full(size**2, generator.choice([0.3, 3])))
        counts = generator.multinomial(generator.choice([3, 12, 25, 60, 10**7]), shares)
        labels = list("abcd"[:size])
        table = labelled_table(counts.reshape(size, size), [labels], labels)
        analysis = analyse(PageState(SPEC, SPEC.defaults() | {"alpha": alpha}), table)
        report = paired_report(analysis, exact_paired(table))
        lead, rest, notes = report.answer.lead, report.answer.rest, " ".join(report.answer.notes)
        assert not re.search(r"\bnan\b|p = 0\)|\[(\S+), \1\]", f"{rest} {notes} {report.apa}")
        if "too close" in lead or "No subject" in lead:
            assert "a significant" not in report.apa
            continue

        found = lead.startswith("There is evidence")
        verdicts.append(found)
        assert ("showed a significant" in report.apa) == found
        assert ("so reject" in report.findings["Decision"][1]) == found
        assert ("rule out" in rest) != found
        changes = report.tables["Changes"]
        assert found or not changes.marked.any()
        clear = (changes.frame["95% from"] * changes.frame["95% to"] > 0).any()
        assert ("Go by the test" in notes or "on its own" in notes) == (clear != found)
        said = report.tables["Tests"].iloc[:, 3].filter(regex="McNemar|Stuart")
        parts = {"Significant", "Not significant"} <= set(said)
        assert any("borderline" in text for text in report.answer.warnings) == parts
    assert 0.2 < np.mean(verdicts) < 0.8
