"""Writes the benchmark's results into docs/benchmarks.md, between its markers."""

import re
from pathlib import Path
from statistics import geometric_mean, median

PAGE = Path(__file__).resolve().parents[2] / "docs" / "benchmarks.md"
PROVEN = ("optimal", "infeasible")
PEERS = {"peer": "CP-SAT", "paper": "Paper", "flow": "Flow model", "whole": "HiGHS"}


def gap(run):
    return 0 if run["status"] in PROVEN else 1 - run["bound"] / run["cost"] if run["cost"] else 1


def ending(run):
    """The seconds to a proof, or the gap that was left."""
    if not run:
        return ""
    if run["status"] in PROVEN:
        return f"{run['seconds']:.1f} s"
    return f"gap {gap(run):.1%}" if run["cost"] else "no network"


def table(header, rows):
    lines = [header, ["---", *["---:"] * (len(header) - 1)], *rows]
    return "\n".join("| " + " | ".join(map(str, line)) + " |" for line in lines)


def case_table(cases, results, peer=None):
    def row(case):
        runs = results[case["name"]]
        ours, known = runs["auto"], case["known"]
        return [
            case["name"],
            f"{float(known):,.1f}" if known else "",
            f"{ours['cost']:,.1f}" if ours["cost"] else "none",
            *(f"{ours[moment]:.1f}" if ours.get(moment) else "" for moment in ("first", "near", "best")),
            ending(ours),
            ours["megabytes"],
            *([ending(runs.get(peer))] if peer else []),
        ]

    header = ["Case", "Known", "Ours", "First s", "Near s", "Best s", "Proof", "MB"]
    return table(header + ([PEERS[peer]] if peer else []), map(row, cases))


def size_table(cases, results, limit, peers):
    """Of the AP cases, whose names start with their size."""

    def counted(run):
        return min(run["seconds"], limit) if run["status"] in PROVEN else limit

    def against(group, peer):
        pairs = [(runs[peer], runs["auto"]) for runs in group if peer in runs]
        if not pairs:
            return ["", ""]
        ratio = geometric_mean([counted(rival) / counted(own) for rival, own in pairs])
        return [sum(rival["status"] in PROVEN for rival, _ in pairs), f"{ratio:.1f}"]

    def row(size):
        group = [runs for runs in every if runs["size"] == size]
        ours = [runs["auto"] for runs in group]
        return [
            size,
            len(group),
            sum(run["status"] in PROVEN for run in ours),
            f"{median(map(counted, ours)):.1f}",
            f"{max(map(counted, ours)):.1f}",
            f"{max(map(gap, ours)):.1%}",
            max(run["megabytes"] for run in ours),
            *(cell for peer in peers for cell in against(group, peer)),
        ]

    every = [results[case["name"]] for case in cases if case["input"][0].isdigit()]
    header = ["Nodes", "Cases", "Proven", "Median s", "Worst s", "Worst gap", "MB"]
    header += [f"{PEERS[peer]} {column}" for peer in peers for column in ("proven", "÷ ours")]
    return table(header, map(row, sorted({runs["size"] for runs in every})))


def write_table(cases, results, limit):
    def group(name):
        return [c for c in cases.values() if c["group"] == name and "auto" in results.get(c["name"], {})]

    others = [case for case in group("sites") if not case["input"][0].isdigit()]
    tables = {
        "sites": size_table(group("sites"), results, limit, ["peer", "paper"]),
        "others": case_table(others, results),
        "tight": case_table(group("tight"), results, "peer"),
        "classic": size_table(group("classic"), results, limit, ["flow"]),
        "transport": case_table(group("transport"), results, "whole"),
    }
    text = PAGE.read_text(encoding="utf-8")
    for name, content in tables.items():
        text = re.sub(
            f"(<!-- {name} -->\n).*?(<!-- end -->)", rf"\g<1>{content}\n\g<2>", text, flags=re.DOTALL
        )
    PAGE.write_text(text, encoding="utf-8")
