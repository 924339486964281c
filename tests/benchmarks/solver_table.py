"""Writes the benchmark's results into docs/benchmarks.md, between its markers."""

import re
from pathlib import Path
from statistics import geometric_mean, median

PAGE = Path(__file__).resolve().parents[2] / "docs" / "benchmarks.md"
PROVEN = ("optimal", "infeasible")


def outcome(run):
    if not run:
        return "", "", ""
    cost = (
        "no network"
        if run["status"] == "infeasible"
        else f"{run['cost']:,.1f}"
        if run["cost"]
        else "none found"
    )
    gap = 1 - run["bound"] / run["cost"] if run["cost"] else None
    proof = "proven" if run["status"] in PROVEN else "open" if gap is None else f"{gap:.1%}"
    return f"{run['seconds']:.1f}", cost, proof


def gap(run):
    return 0 if run["status"] in PROVEN else 1 - run["bound"] / run["cost"] if run["cost"] else 1


def table(header, rows):
    lines = [header, ["---", *["---:"] * (len(header) - 1)], *rows]
    return "\n".join("| " + " | ".join(map(str, line)) + " |" for line in lines)


def case_rows(cases, results):
    for name, runs in ((name, results[name]) for name in cases if "auto" in results.get(name, {})):
        ours, listed = runs["auto"], cases[name]["cost"]
        first = f"{ours['first']:.1f}" if ours["first"] else ""
        paper = outcome(runs.get("paper"))
        yield [
            name,
            f"{float(listed):,.1f}" if listed else "",
            *outcome(ours),
            first,
            ours["megabytes"],
            *outcome(runs.get("peer")),
            " ".join(filter(None, (paper[0], paper[2]))),
        ]


def size_rows(results, limit):
    """The AP cases, whose names start with their size."""

    def counted(run):
        return min(run["seconds"], limit) if run["status"] in PROVEN else limit

    cases = [runs for name, runs in results.items() if name[0].isdigit() and "auto" in runs]
    for size in sorted({runs["size"] for runs in cases}):
        group = [runs for runs in cases if runs["size"] == size]
        ours = [runs["auto"] for runs in group]
        rivals = []
        for solver in ("peer", "paper"):
            pairs = [(runs[solver], runs["auto"]) for runs in group if solver in runs]
            ratio = geometric_mean([counted(rival) / counted(own) for rival, own in pairs]) if pairs else None
            proofs = sum(rival["status"] in PROVEN for rival, _ in pairs)
            rivals += [proofs, f"{ratio:.1f}"] if pairs else ["", ""]
        yield [
            size,
            len(group),
            sum(run["status"] in PROVEN for run in ours),
            f"{geometric_mean(map(counted, ours)):.1f}",
            f"{max(run['seconds'] for run in ours):.1f}",
            f"{median(map(gap, ours)):.1%}",
            max(run["megabytes"] for run in ours),
            *rivals,
        ]


def write_table(cases, results, limit):
    tables = {
        "sizes": table(
            [
                *("Nodes", "Cases", "Proven", "Mean s", "Worst s", "Median gap", "Peak MB"),
                *("CP-SAT proven", "CP-SAT ÷ ours", "Paper proven", "Paper ÷ ours"),
            ],
            size_rows(results, limit),
        ),
        "cases": table(
            [
                *("Case, rule, β", "Known", "Seconds", "Cost", "Gap", "First s", "MB"),
                *("CP-SAT s", "CP-SAT cost", "CP-SAT gap", "Paper s, gap"),
            ],
            case_rows(cases, results),
        ),
    }
    text = PAGE.read_text(encoding="utf-8")
    for name, content in tables.items():
        text = re.sub(
            f"(<!-- {name} -->\n).*?(<!-- end -->)", rf"\g<1>{content}\n\g<2>", text, flags=re.DOTALL
        )
    PAGE.write_text(text, encoding="utf-8")
