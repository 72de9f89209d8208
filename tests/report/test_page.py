"""The report, as headless Chromium shows it."""

import json
import os
import re
import shutil
import subprocess
from html.parser import HTMLParser

import pytest

import oamonto
from support import EXAMPLES, GEARBOX

MARKUP = '<img src=x onerror=alert(1)><b id="hit">"\'</script></svg> $x^$ &amp; {{7*7}}'


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.elements, self.text = [], ""
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.elements.append((tag, dict(attributes)))

    def handle_data(self, text):
        self.text += text

    def values(self, attribute, tag=None):
        return [a[attribute] for t, a in self.elements if attribute in a and tag in (None, t)]


@pytest.fixture
def chromium(tmp_path):
    """Opens a file with every host name unresolvable, and gives the page and the console."""
    program = shutil.which("chromium") or shutil.which("chromium-browser")
    if not program:
        pytest.skip("Chromium is not installed")
    flags = [
        *("--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"),
        *("--disable-background-networking", "--disable-component-update", "--disable-3d-apis"),
        *("--host-resolver-rules=MAP * ~NOTFOUND", "--enable-logging=stderr"),
        f"--user-data-dir={tmp_path / 'profile'}",
        *(["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []),
    ]

    def show(path, *more, fragment=""):
        command = [program, *flags, *more, "--dump-dom", path.as_uri() + fragment]
        done = subprocess.run(command, capture_output=True, text=True, check=True, timeout=240)
        return Page(done.stdout), [line for line in done.stderr.splitlines() if "CONSOLE" in line]

    return show


def assert_whole(page):
    ids = page.values("id")
    targets = [address[1:] for address in page.values("href", "a")]
    assert set(targets) <= set(ids)
    assert all(source.startswith("data:") for source in page.values("src"))


def test_the_gearbox_has_every_section_and_prints(run, chromium, tmp_path):
    out, candidates = tmp_path / "report.html", EXAMPLES / "sun-gear-candidates.yaml"
    outcome = run("report", GEARBOX, "--part", "sunGear", "--with", candidates, "-o", out)
    page, console = chromium(out, f"--print-to-pdf={tmp_path / 'report.pdf'}")
    assert (outcome.status, console) == (0, [])
    assert_whole(page)
    sections = "view findings structure connections functions motion chains drawing failures"
    assert page.values("id", "section") == [*sections.split(), "replacement", "checklist"]
    for words in ("conforms", "2.91723", "±0.10488", "interference", "toothWear", "turn down"):
        assert words in page.text
    assert (
        len({a["fill"] for tag, a in page.elements if tag == "rect"}) == 6 + 1
    )  # links, functions
    assert "perpendicularity" in page.values("aria-label", "svg")
    assert 5 <= len(re.findall(rb"/Type\s*/Page\b", (tmp_path / "report.pdf").read_bytes())) <= 16


def test_markup_in_names_stays_text(make, chromium, tmp_path):
    name = json.dumps(MARKUP)
    product = make(f"""
        product: {json.dumps("p" + MARKUP)}
        description: {name}
        parts:
          {name}: {{material: {name}}}
          base: {{grounded: true}}
          {json.dumps("lone" + MARKUP)}:
        connections:
          {name}: {{pair: revolute, between: [base, {name}], at: [0, 0, 0], axis: z, drive: 1 rpm}}
        chains: {{{name}: {{members: [10 ±0.1, 5 ±0.1], limits: 14..16}}}}
        functions: {{{name}: {{by: base, in: rotational, out: rotational}}}}
        failures: {{{json.dumps("f" + MARKUP)}: {{of: base, causes: [{name}]}}}}
    """)
    product.report(tmp_path / "report.html")
    page, console = chromium(tmp_path / "report.html")
    assert console == []
    assert page.text.count(MARKUP) > 10
    assert "hit" not in page.values("id")
    assert page.values("onerror") == []
    assert [tag for tag, _ in page.elements].count("script") == 1
    assert_whole(page)


def test_a_thousand_parts_stay_usable_and_a_link_unfolds_its_target(make, chromium, tmp_path):
    bars = [f"bar{n}" for n in range(25)]
    welds = {f"w{n}": {"between": bars[n : n + 2], "kind": "fixed"} for n in range(23)}
    document = {
        "product": "rack",
        "designs": {"frame": {"parts": bars, "connections": welds}},
        "parts": {f"frame{n}": {"design": "frame"} for n in range(40)},
        "connections": {
            f"j{n}": {"between": [f"frame{n}/bar0", f"frame{n + 1}/bar1"], "kind": "fixed"}
            for n in range(39)
        },
    }
    out = tmp_path / "report.html"
    make(json.dumps(document)).report(out)
    written = Page(out.read_text(encoding="utf-8"))
    [deep] = re.findall(r'id="(part-\d+)">bar24', out.read_text(encoding="utf-8"))[-1:]
    shown, console = chromium(out, fragment=f"#{deep}")
    assert console == []
    assert out.stat().st_size < 2_000_000
    assert len(written.values("viewbox", "svg")) == 2  # the rack, and one frame for all
    assert len(shown.values("open")) == len(written.values("open")) + 1
    assert_whole(shown)


def test_a_finding_links_to_its_thing_and_its_proof_and_empty_sections_go(make, tmp_path):
    checked = make("product: p\nparts: {lid: {parts: [a]}, b: }").report(tmp_path / "report.html")
    html = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert not checked.conforms
    assert Page(html).values("id", "section") == ["findings", "structure", "checklist"]
    [anchor] = set(re.findall(r'<b><a href="#([\w-]+)">lid</a>', html))
    assert f'id="{anchor}">lid' in html
    assert html.count("<summary>Proof</summary>") == len(checked.findings)


def test_a_command_in_a_remedy_is_set_as_code(tmp_path):
    oamonto.load(EXAMPLES / "idler.step").report(tmp_path / "idler.html")
    page = (tmp_path / "idler.html").read_text(encoding="utf-8")
    assert "Run <code>oamonto overlay MODEL.step -o readings.yaml</code>, give" in page


def test_quantities_are_those_of_the_bill_of_materials(tmp_path):
    rows = ["1,frame,2,", "1.1,rail,0.9,m", "1.2,rivet,5000,", "2,rail,0.5,m"]
    (tmp_path / "bom.csv").write_text("\n".join(["Item,Part number,Quantity,Unit", *rows]))
    oamonto.load(tmp_path / "bom.csv").report(tmp_path / "report.html")
    html = (tmp_path / "report.html").read_text(encoding="utf-8")
    found = dict(re.findall(r'<td>(\w+)</td><td class="number">([^<]*)', html))
    assert found == {"bom": "1", "frame": "2", "rail": "2.3 m", "rivet": "10000"}


def test_a_frame_that_refines_another_stands_below_it(make, tmp_path):
    product = make("""
        product: p
        parts:
          plate:
            features:
              base: {type: plane, datum: A}
              top: {type: plane, tolerances: {flatness: 0.01, parallelism: 0.2 | A}}
    """)
    product.report(tmp_path / "report.html")
    labels = Page((tmp_path / "report.html").read_text(encoding="utf-8")).values("aria-label")
    assert labels == ["parallelism", "flatness"]


def test_a_long_flat_list_of_parts_starts_folded(make, tmp_path):
    make(json.dumps({"product": "p", "parts": [f"p{n}" for n in range(90)]})).report(
        out := tmp_path / "report.html"
    )
    assert Page(out.read_text(encoding="utf-8")).values("open") == []


def test_a_deep_product_is_not_nested_as_deep(make, tmp_path):
    levels = "".join(f":a{n} a oam:Assembly ; oam:hasComponent :a{n + 1} .\n" for n in range(60))
    make(None, {"deep.ttl": levels}).report(tmp_path / "report.html")
    tree = (tmp_path / "report.html").read_text(encoding="utf-8").partition('class="tree"')[2]
    assert tree.count("<details") == tree.count("</details>") <= 30
    assert "in a59" in tree


@pytest.mark.parametrize(
    ("words", "message"),
    [(["-o", "r.pdf"], "end in .html"), (["-o", "r.html", "--part", "washer"], "go together")],
)
def test_an_unusable_call_writes_nothing(run, tmp_path, monkeypatch, words, message):
    monkeypatch.chdir(tmp_path)
    outcome = run("report", GEARBOX, *words)
    assert (outcome.status, list(tmp_path.iterdir())) == (2, [])
    assert message in outcome.err


def test_results_show_as_pictures_in_a_notebook(gearbox):
    assert "<svg" in gearbox._repr_html_()
    assert oamonto.plot(gearbox.motion())._repr_png_().startswith(b"\x89PNG")
    with pytest.raises(oamonto.InputError, match="no picture"):
        oamonto.plot(gearbox.check())


def test_a_slash_in_a_name_does_not_cut_it(make, tmp_path):
    product = make("""
        product: arm 3
        designs: {leg: {parts: [pin 1/4, foot], connections: {c: {between: [pin 1/4, foot]}}}}
        parts: {arm 3/8: , left: {design: leg}, right: {design: leg}}
    """)
    product.report(tmp_path / "report.html")
    html = (tmp_path / "report.html").read_text(encoding="utf-8")
    rows = re.findall(r'<div id="part-\d+">([^<]*)', html)
    assert [row.strip() for row in rows] == ["arm 3/8", "foot", "pin 1/4", "foot", "pin 1/4"]
    assert "pin 1/4</text>" in html
