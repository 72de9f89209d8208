"""The round trip through the OWL API, the library with which Protégé opens and saves."""

import shutil
import subprocess
from pathlib import Path

import pytest
from comparing import results
from pyoxigraph import BlankNode

import oamonto
from oamonto.formats.rdf.document import read_document
from oamonto.formats.rdf.headers import RULE_MODULES
from oamonto.graph.vocabulary import RDF, SWRL
from oamonto.owl.rules import shipped_rules
from oamonto.resources import ONTOLOGY, RULES
from support import ROOT, TURTLE_PREFIXES, holds

JARS = Path("/usr/share/java")
LIBRARIES = """owlapi-api owlapi-apibinding owlapi-impl owlapi-parsers owlapi-oboformat owlapi-rio
    owlapi-tools rdf4j-*[a-z] guava caffeine hppcrt xz jsr305 atinject-jsr330-api slf4j-api
    slf4j-nop commons-io commons-rdf-api commons-codec commons-logging httpclient httpcore
    jsonld-java jackson-core jackson-databind jackson-annotations"""
SYNTAXES = ["rdfxml", "turtle", "owlxml", "functional"]

pytestmark = [
    pytest.mark.skipif(
        not (JARS / "owlapi-api.jar").exists() or not shutil.which("javac"),
        reason="needs the OWL API and a JDK: Debian's libowlapi-java and default-jdk-headless",
    ),
    pytest.mark.xdist_group("owl-api"),
]


@pytest.fixture(scope="module")
def saved(gearbox, tmp_path_factory):
    """By name, a folder with an ontology as the OWL API saves it in each syntax, and a report."""
    folder = tmp_path_factory.mktemp("protege")
    gearbox.save(folder / "gearbox.owl", protege=True)
    oamonto.load(folder / "gearbox.owl").save(folder / "inferred.owl", inferred=True)
    shutil.copy(ROOT / "tests/formats/rdf/every-axiom.ttl", folder)
    (folder / "faulty.ttl").write_text(TURTLE_PREFIXES + "<urn:a> a owl:Ontology . :a a :Unknown .")
    files = [ONTOLOGY / "oamonto.ttl", *(folder / name for name in ("gearbox.owl", "inferred.owl"))]
    files += [folder / "every-axiom.ttl", folder / "faulty.ttl"]
    aligned = folder / "aligned.ttl"
    shutil.copy(ONTOLOGY / "alignments" / "iof.ttl", aligned)
    jars = ":".join(str(jar) for name in LIBRARIES.split() for jar in JARS.glob(f"{name}.jar"))
    program = Path(__file__).with_name("Resave.java")
    java = ["java", "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-cp", jars]
    asked = [f"{file}#functional" if file.stem == "inferred" else file for file in files]
    command = [*java, program, folder, *asked, aligned]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return {file.stem: folder / str(number) for number, file in enumerate([*files, aligned], 1)}


def report(folder):
    rules, *faults = (folder / "report.txt").read_text("utf-8").splitlines()
    return int(rules), faults


def count_rules(statements):
    return sum(term == SWRL.Imp for _, _, term in statements)


def test_the_ontology_opens_offline_from_a_clone_with_its_rules_and_is_owl_2_dl(saved):
    assert report(saved["oamonto"]) == (count_rules(read_document(RULES / "rules.ttl")), [])


@pytest.mark.parametrize("name", ["gearbox", "inferred", "aligned"])
def test_what_imports_it_is_owl_2_dl(saved, name):
    assert report(saved[name]) == (count_rules(shipped_rules(RULE_MODULES[0])), [])


def test_the_profile_check_can_fail(saved):
    assert "undeclared class" in report(saved["faulty"])[1][0]


@pytest.mark.parametrize("syntax", SYNTAXES)
def test_the_gearbox_gives_the_same_results_after_a_save(gearbox, saved, syntax):
    assert results(oamonto.load(saved["gearbox"] / f"{syntax}.owl")) == results(gearbox)


def test_a_save_in_manchester_syntax_says_how_to_save_instead(run, saved):
    outcome = run("check", saved["gearbox"] / "manchester.owl")
    assert (outcome.status, "File > Save as" in outcome.err) == (2, True)


def test_inferred_facts_are_still_known_as_such_after_a_save(saved):
    product = saved["gearbox"] / "turtle.owl"
    both = oamonto.load(saved["inferred"] / "functional.owl", product)
    assert len(both.statements) == len(oamonto.load(product).statements)


def unfolded(statements):
    """Each triple with its blank nodes spelt out, which no naming of them changes."""

    def spelt(term):
        if not isinstance(term, BlankNode):
            return term
        return frozenset((p, spelt(o)) for p, o in statements.about(term) if o != RDF.List)

    return {(spelt(s), p, spelt(o)) for s, p, o in statements if o != RDF.List}


@pytest.mark.parametrize("syntax", ["owlxml", "functional"])
def test_each_kind_of_axiom_maps_to_the_triples_that_the_owl_api_writes(saved, syntax):
    folder = saved["every-axiom"]
    ours, theirs = (read_document(folder / f"{name}.owl") for name in (syntax, "rdfxml"))
    assert unfolded(ours) == unfolded(theirs)


@pytest.mark.parametrize("syntax", SYNTAXES)
def test_a_rule_that_is_switched_off_stays_off(saved, tmp_path, syntax):
    text = (saved["every-axiom"] / f"{syntax}.owl").read_text("utf-8")
    for name, content in {"off.owl": text, "on.owl": text.replace("false", "true")}.items():
        (tmp_path / name).write_text(content, "utf-8")
    assert not holds(oamonto.load(tmp_path / "off.owl"), ":a a :C")
    assert holds(oamonto.load(tmp_path / "on.owl"), ":a a :C")
