"""A command runs beside our methods, on our inputs, and each of its answers is checked."""

import sys

from running import finetsp, table

RIVAL = """import math, sys, time
n, *rest = sys.stdin.read().split()
points = list(zip(map(float, rest[::2]), map(float, rest[1::2])))
paths = [math.dist(*points[:2])]
for at in range(2, len(points)):
    turn = min(length + math.dist(points[end], points[at]) for end, length in enumerate(paths))
    paths = [length + math.dist(points[at - 1], points[at]) for length in paths] + [turn]
best = paths[-1] + math.dist(*points[-2:])
fault = sys.argv[1] if int(n) == 64 else ""
time.sleep(60 * (fault == "hangs"))
print({"off": best * 1.001, "mute": "done"}.get(fault, best))
"""


def test_a_fault_at_the_largest_size_is_found_where_no_baseline_reaches_and_costs_only_its_own_rows(tmp_path):
    (tmp_path / "rival.py").write_text(RIVAL)
    lines = [
        "presets: {smoke: {timeout_seconds: 3, budget_seconds: 2, seeds: 1}}",
        "experiments:",
        "  race:",
        "    problem: bitonic",
        "    families: [uniform]",
        "    sizes: [16, 32, 64]",
    ]
    lines += ["    algorithms:", "      quadratic: {claim: n^2, up_to: 32}"]
    for name in ("right", "off", "hangs", "mute"):
        lines.append(f"      '{name}': {{command: [{sys.executable}, -S, rival.py, '{name}'], claim: n^2}}")
    (tmp_path / "c.yaml").write_text("\n".join(lines))
    finetsp("reproduce", "--preset", "smoke", "--config", "c.yaml", "--", "--until", "judge", cwd=tmp_path)
    results = tmp_path / "results" / "smoke"
    rows = table(results / "tables" / "race" / "timings.csv")
    assert {row["status"] for row in rows if row["n"] != "64"} == {"ok"}
    largest = {row["algorithm"]: row["status"] for row in rows if row["n"] == "64" and row["algorithm"] != "quadratic"}
    assert largest == {"right": "ok", "off": "wrong", "hangs": "timeout", "mute": "wrong"}
    kept = next((results / "wrong").rglob("*.txt"))
    assert "64 points" in finetsp("solve", kept).stdout
