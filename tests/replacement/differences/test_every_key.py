"""No key of a part or a feature, and no term of a user's, can differ without being listed."""

import json

import pytest
import yaml
from part_copies import AXLE, candidates_file, feature, judged, verdicts

from oamonto.graph.vocabulary import CPM
from oamonto.replacement.differences.properties import LISTED_NAME, property_differences
from oamonto.replacement.interface_reader import read_interface
from oamonto.replacement.items import read_item
from oamonto.replacement.measure.placement import PlacementSearch
from oamonto.replacement.search.judging import _differences
from support import ROOT

SCHEMA = json.loads((ROOT / "examples/product-file.schema.json").read_text(encoding="utf-8"))
OLD = yaml.safe_load(AXLE)["parts"]["wheel"] | {"size": [40, 42, 20], "corner": [-20, -20, 0]}
OLD["features"] |= {
    "port": feature(
        "hole", (14, 0, 0), diameter="4 H7", length=10, tolerances={"position": "0.1 | A"}
    ),
    "tap": feature("threadedHole", (-14, 0, 0), diameter=4, pitch=0.7, length=10),
    "slot": feature("slot", (0, 14, 0), width=3, depth=2, length=10),
    "cone": feature("cone", (0, -14, 0), diameter=3, length=4, coneAngle=9, internal=True),
    "ring": feature("torus", (0, 0, 9), diameter=30, tubeDiameter=2, internal=True),
    "teeth": feature("gear", (0, 0, 15), module=1, teeth=30, pressureAngle=20, length=5),
}
OLD["features"]["back"]["datum"] = "A"
OLD["features"]["front"]["datum"] = "B"

# What is said of a place, and stays when another part stands in it.
OF_THE_PLACE = {"at", "axis", "xAxis", "grounded", "connector", "new", "duty", "envelope", "loads"}
OF_THE_PLACE |= {"alternates", "mayOverlap", "chains", "flows"}
# These hold other keys. A file name says nothing, and a datum acts through its tolerances.
CONTAINERS = {"design", "features", "parts", "connections", "cadFile", "datum"}
WORDS = {
    "description": "x",
    "rationale": "x",
    "type": "x",
    "classes": ["X"],
    "properties": {"x": 1},
}
OF_A_PART = WORDS | {
    "partNumber": "N",
    "manufacturer": "M",
    "material": "wood",
    "mass": 1,
    "bought": True,
    "hardened": True,
    "size": [40, 41, 20],
    "corner": [-20, -21, 0],
    "standard": "6200",
    "dimensions": {"web": "3 ±0.1"},
    "generalTolerance": "v",
    "ratings": {"torque": 1},
    "element": "spring",
    "lead": 2,
    "functions": {"brake": {"type": "stop"}},
    "requirements": {"cool": {"temperature": "max 40 °C"}},
    "behaviors": {"squeal": {"kind": "unintended", "description": "x"}},
    "failures": {"crack": {"severity": 9}},
}
OF_A_FEATURE = {key: ("port", value) for key, value in WORDS.items()} | {
    "shape": ("port", "shaft"),
    "internal": ("cone", False),
    "through": ("port", True),
    "diameter": ("port", {"size": "4 H7", "cpk": 0.5}),
    "length": ("port", 9),
    "width": ("slot", 4),
    "depth": ("slot", 3),
    "innerDiameter": ("back", 11),
    "tubeDiameter": ("ring", 3),
    "coneAngle": ("cone", 8),
    "pitchDiameter": ("teeth", 31),
    "pitch": ("tap", 0.5),
    "module": ("teeth", 1.1),
    "teeth": ("teeth", 31),
    "pressureAngle": ("teeth", 25),
    "helixAngle": ("teeth", 5),
    "bevelAngle": ("teeth", 5),
    "thread": ("tap", "M4-7H"),
    "at": ("port", [14, 1, 0]),
    "axis": ("port", "x"),
    "xAxis": ("slot", "y"),
    "pattern": ("port", {"linear": 2, "step": [0, 5, 0]}),
    "tolerances": ("port", {"position": "0.1 | B"}),
    "leftHanded": ("tap", True),
}


def keys_of(name):
    form = SCHEMA.get("$defs", SCHEMA.get("definitions"))[name]
    return {key for each in form.get("anyOf", [form]) for key in each.get("properties", ())}


def with_feature(name, **keys):
    return OLD | {"features": OLD["features"] | {name: OLD["features"][name] | keys}}


@pytest.fixture(scope="module")
def product(make):
    whole = yaml.safe_load(AXLE)
    whole["parts"]["wheel"] = OLD
    return make(json.dumps(whole))


def test_each_key_of_the_schema_is_tried_or_is_known_not_to_describe_a_part():
    assert keys_of("part") | keys_of("design") == {*OF_A_PART, *OF_THE_PLACE, *CONTAINERS} - {
        "datum"
    }
    assert keys_of("feature") == {*OF_A_FEATURE, "datum"}


def test_a_change_to_any_key_is_a_difference_or_fails_a_check(make, product):
    parts = {f"part {key}": OLD | {key: value} for key, value in OF_A_PART.items()}
    parts |= {f"feature {k}": with_feature(n, **{k: v}) for k, (n, v) in OF_A_FEATURE.items()}
    theirs, ours = (
        make(candidates_file(parts | {"same": OLD})).reasoned.facts,
        product.reasoned.facts,
    )
    fitter = PlacementSearch(read_interface(ours, ours.find("wheel", CPM.Artifact)))
    here, silent = fitter.interface.old.frames[fitter.interface.old.node], []
    for name in ["same", *parts]:
        installed = fitter._at(read_item(theirs, theirs.find(name, CPM.Artifact)), here)
        found = _differences([installed], installed.measurements)
        if not any(installed.shortfall) and all(each.key in LISTED_NAME for each in found):
            silent.append(name)
    assert silent == ["same"]


@pytest.mark.parametrize(
    ("said", "key"),
    [
        (":coating [ :thickness 5 ]", "coating"),
        (":coating :zinc . :zinc :thickness 5", "coating"),
        ('rdfs:comment "bent"', "description"),
        ('<http://www.w3.org/2004/02/skos/core#note> "bent"', "note"),
        (
            'cpm:hasForm [ cpm:hasMaterial [ rdfs:label "C45" ; :temper 2 ] ]',
            "temper of material",
        ),
        ("oam:headHeight 3", "head height"),
        ("a oam:Part . :recall :affects :b", "named by affects"),
    ],
)
def test_what_rdf_says_of_a_part_in_any_terms_is_compared(make, said, key):
    same = (
        said.replace("5", "6").replace(":zinc", ":zinc2") if "thickness" in said else "a oam:Part"
    )
    text = f":a a oam:Part ; {same} . :b a oam:Part ; {said} ."
    facts = make(None, {"parts.ttl": text}).reasoned.facts
    old, new = (read_item(facts, facts.find(name, CPM.Artifact)) for name in "ab")
    assert key in {each.key for each in property_differences(old, new, ())}


def test_what_only_looks_like_something_examined_stays_open(make, tmp_path):
    old = OLD | {"description": "Steel hub, nylon rim", "properties": {"length": 5, "fit": "H7"}}
    whole = yaml.safe_load(AXLE)
    whole["parts"]["wheel"] = old

    def stating(**more):
        return old | {"properties": old["properties"] | more}

    def drawn(name, **keys):
        return old | {"features": with_feature(name, **keys)["features"]}

    parts = {
        "named_as_a_check": stating(length=4),
        "other_case": stating(fit="h7"),
        "other_size": stating(bore=20),
        "reordered": old | {"description": "Nylon hub, steel rim"},
        "reasoned": old | {"rationale": "Nur für Versuche"},
        "wheel (zweite Wahl)": old,
        "wheel_bent": old,
        "unlimited": drawn("port", diameter=4),
        "rough": drawn("bore", length="20 ±1"),
    }
    floor = feature("face", (0, 12, 17), diameter=4)
    parts["pocketed"] = old | {"features": old["features"] | {"floor": floor}}
    passing = {"c_17": old, "wheel (copy)": old, "sized": stating(bore=10, price=1)}
    found = judged(make(json.dumps(whole)), "wheel", tmp_path, parts | passing)
    assert verdicts(found) == dict.fromkeys(parts, "undetermined") | dict.fromkeys(
        passing, "compatible"
    )
