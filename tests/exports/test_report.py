import re
from dataclasses import replace
from html.parser import HTMLParser

import pytest
from pypdf import PdfReader

from sahhsc_gui import Network, Result, evaluate
from sahhsc_gui.exports import export
from sahhsc_gui.model.staircase import Staircase

ONE_REGION = Network((0, 0, 2, 2, 4, 4), (2,) * 6)


class Page(HTMLParser):
    def __init__(self, project, folder, **how):
        super().__init__()
        self.tags, self.attributes, self.words = [], set(), []
        export(project, folder / "report.html", **how)
        self.source = (folder / "report.html").read_text(encoding="utf-8")
        self.feed(self.source)
        self.text = " ".join(self.words)

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.attributes |= {name for name, _ in attributes}

    def handle_data(self, data):
        self.words += data.split()


def test_the_report_has_costs_loads_timetable_and_assumptions(tmp_path, project):
    text = Page(project, tmp_path).text
    assert "This network meets every limit." in text
    assert "Sites: 3 hubs, 2 central 500 96.0% 2 central hubs 400 76.8% 1 other hub 100" in text
    assert "Total 521" in text
    assert "Cove 20 25 80.0%" in text
    assert "Cove 4.0 13.0 13.0 29.0 38.0 42.0" in text
    assert "Deliver within (β) 45 h" in text and "Travel times Not given: distance ÷ speed" in text
    assert "What speed costs" not in text and "Compared with" not in text


def test_a_hub_with_a_little_room_is_not_shown_as_full(tmp_path, project):
    problem = project.problem
    capacities = problem.given_values("hub_capacity").copy()
    capacities[problem.names.index("Cove")] = 20.001
    text = Page(project.with_problem(problem.with_given("hub_capacity", capacities)), tmp_path).text
    assert "Cove 20 20 99.9%" in text


def test_the_report_needs_no_other_file(tmp_path, project):
    page = Page(project, tmp_path)
    assert page.tags.count("svg") == 2
    assert not page.attributes & {"src", "href"} and "url(" not in page.source


def test_an_invalid_network_is_called_so(tmp_path, overloaded):
    text = Page(overloaded, tmp_path).text
    assert "not valid" in text and "Cove carries 20 t as a hub" in text
    assert "meets every limit" not in text


def test_users_text_makes_no_markup(tmp_path, awkward):
    page = Page(awkward, tmp_path)
    assert (
        not {"script", "r", "t"} & set(page.tags) and "<i>" not in page.source and "<b>x" not in page.source
    )
    for text in ("=1+1", "<b>x</b>", "a␇b & c", "{{ 7*7 }}", "<script>1</script>", "“<i>two</i>”"):
        assert text in page.text


def test_staircases_are_charted_and_listed(tmp_path, project):
    staircase = Staircase.of(project.problem, "arrival", [project.network, ONE_REGION])
    page = Page(project.with_staircase(staircase), tmp_path)
    assert page.tags.count("svg") == 3
    assert "Central 42 521 3 2 46 414 3 1" in page.text and "no proof" in page.text


def test_other_scenarios_are_compared_and_their_faults_named(tmp_path, project):
    project = project.with_new_scenario("Lean").with_network(ONE_REGION)
    text = Page(project.with_new_scenario("Open").with_network(None).switched_to("Base"), tmp_path).text
    assert "Cost (€) 521 414 −107 (−20.5%)" in text and "No longer central: Ash and Elm." in text
    assert "The network of “Lean” is not valid" in text and "“Open” has no network yet." in text


def test_a_comparison_runs_from_the_older_scenario_whichever_is_exported(tmp_path, project):
    text = Page(project.with_new_scenario("Lean").with_network(ONE_REGION), tmp_path).text
    assert "Compared with “Base”" in text and "Cost (€) 521 414 −107 (−20.5%)" in text


def test_a_shown_deadline_is_one_that_the_network_meets(tmp_path, project):
    problem = project.problem.with_parameters(speed=0.99999)
    staircase = Staircase.of(problem, "arrival", [project.network])
    text = Page(project.with_problem(problem).with_staircase(staircase), tmp_path).text
    assert staircase.steps[0].deadline == pytest.approx(42.00042)
    assert "Central 42.001 521" in text and "any deadline from 42.01 h" in text and "38.1 42.1" in text


def test_an_accepted_gap_is_no_proof_and_is_rounded_up(tmp_path, project):
    result = Result(
        project.problem, "optimal", evaluate(project.problem, project.network), 521 * (1 - 0.00912)
    )
    text = Page(project, tmp_path, result=result).text
    assert "could save 0.92% at most" in text and "proven" not in text


def test_made_up_assumed_and_own_values_are_named(tmp_path, project):
    assert "rests on" not in Page(project, tmp_path).text
    problem = project.problem.with_made_up("flows").with_given("hub_cost", None)
    project = project.with_problem(problem).with_new_scenario("Big")
    text = Page(project.with_edit(project.problem.with_cells("hub_capacity", 2, 80)), tmp_path).text
    assert "This rests on made-up flows and an assumed hub cost of 1,000 €." in text
    assert "Flows Made up" in text and "Hub costs Assumed: 1,000 each" in text
    assert "own values Value Base Big Hub capacities: Cove 25 80" in text


def test_transport_and_emissions_take_room_only_when_counted(tmp_path, project, priced):
    text = Page(priced.with_baseline(None), tmp_path).text
    # 5 t each way over spokes of 3, 4 and 5 km; 8 t each way over 10 km, and over 30 km.
    assert "Transport 380" in text and "Collection 30" in text and "Backbone 240" in text
    assert "Carbon 88" in text and "emits 880 kg CO2e" in text and "32.97 € per t" in text
    assert "Ash → Elm Backbone 8.00 30.0 24.0 120 240" in text
    plain = Page(project, tmp_path).text
    assert "Transport is not counted" in plain and not re.search("Carbon|Emissions|today|goes down", plain)


def test_with_a_baseline_the_report_opens_with_the_saving_and_the_changes(tmp_path, priced):
    problem = priced.problem.with_parameters(deadline=42, transport_rate=50).with_given("hub_capacity", None)
    today = Network((5,) * 6, (5,) * 6)
    text = Page(priced.with_problem(problem).with_baseline(today), tmp_path).text
    saving = evaluate(problem, today).cost.total - (521 + 38_000 + 88)
    assert text.index(f"Saves {saving:,.0f} €") < text.index("Site to close") < text.index("What it costs")
    assert "Open 3 hubs, close 1 hub and move 6 nodes." in text
    assert "Cove Open as a hub, linked to Ash – 2 Elm Open as a central hub – 2 Ford Close 6 –" in text
    assert "Cove Ford Cove, Dale" in text
    # Today the 12 flows among the four western nodes are late, out of 30.
    assert "Delivered on time 60.0% 100% +40.0 points" in text and "Today's network breaks 1 limit" in text


def test_the_saving_of_an_invalid_network_comes_with_a_warning(tmp_path, overloaded):
    text = Page(overloaded.with_baseline(ONE_REGION), tmp_path).text
    assert "than today's network. This network is not valid, so the saving cannot be had" in text


def test_todays_network_has_no_changes_to_show(tmp_path, project):
    text = Page(project.with_baseline(project.network), tmp_path).text
    assert "This is today's network." in text and "What must change" not in text


def test_the_outage_plan_names_each_backup_and_says_why_a_hub_has_none(tmp_path, planned):
    text = Page(planned, tmp_path).text
    assert "does not survive the loss of Elm" in text and re.search(r"Without Elm\. .*capacit", text)
    assert "Ash Elm Ash, Bay Ash Elm central The hub Cove" in text and "Cove Ash Cove Cove Elm Dale" in text


def pdf_text(project, folder):
    export(project, folder / "report.pdf", report=True)
    return "".join("".join(page.extract_text().split()) for page in PdfReader(folder / "report.pdf").pages)


def test_the_pdf_has_every_heading_and_cell_of_the_page(tmp_path, priced, planned):
    project = priced.with_network(planned.network).with_new_scenario("Lean")
    project = project.with_staircase(Staircase.of(project.problem, "arrival", [project.network]))
    source, printed = Page(project, tmp_path).source, pdf_text(project, tmp_path)
    texts = re.findall(r"<(?:h[123]|td|li)[^>]*>([^<&]+)<", source)
    assert len(texts) > 300
    assert [text for text in texts if "".join(text.split()) not in printed] == []


def test_users_text_is_no_code_in_the_pdf(tmp_path, awkward):
    printed = pdf_text(replace(awkward, notes="#panic() $x$ *y*"), tmp_path)
    for text in ("#panic()$x$*y*", "<b>x</b>", "{{7*7}}", "</title><i>t</i>"):
        assert text in printed
