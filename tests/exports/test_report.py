from html.parser import HTMLParser

from sahhsc_gui import Network
from sahhsc_gui.exports import export
from sahhsc_gui.model.staircase import Staircase

ONE_REGION = Network((0, 0, 2, 2, 4, 4), (2,) * 6)


class Page(HTMLParser):
    def __init__(self, project, folder):
        super().__init__()
        self.tags, self.attributes, self.words = [], set(), []
        export(project, folder / "report.html")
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
    assert "Central hubs 2 400 76.8%" in text and "Total 521" in text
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
