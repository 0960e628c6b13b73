"""The README's examples run, and print what it says. Its table of claims is the reference run's."""

import doctest
import re
import shlex
import shutil
from pathlib import Path

from running import finetsp, table

CHECKOUT = Path(__file__).parents[2]
README = (CHECKOUT / "README.md").read_text(encoding="utf-8")


def test_the_python_examples():
    source = "\n".join(re.findall(r"```pycon\n(.*?)```", README, re.DOTALL))
    results = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(source, {}, "README", None, 0))
    assert results.attempted > 0
    assert results.failed == 0


def test_the_shell_examples(tmp_path):
    shutil.copytree(CHECKOUT / "examples", tmp_path / "examples")
    shutil.copytree(CHECKOUT / "results/reference", tmp_path / "results/reference")
    examples = re.findall(r"^\$ finetsp (.*)\n((?:[^$`].*\n)*)", README, re.MULTILINE)
    assert examples
    for command, shown in examples:
        assert shown in finetsp(*shlex.split(command, comments=True), cwd=tmp_path).stdout
    assert {path.name for path in tmp_path.glob("plots/reference/*")} == {
        path.name for path in CHECKOUT.glob("plots/reference/*")
    }


def test_the_table_of_claims():
    claims = table(CHECKOUT / "results/reference/claims.csv")
    lines = [line.replace("*", "") for line in README.splitlines() if re.match(r"\| (\d|appendix) ", line)]
    for row, line in zip(claims, lines, strict=True):
        assert f"`{row['experiment']}`" in line
        assert f"| {row['time_verdict']} | {row['work_verdict']} | {row['memory_verdict']} |" in line
