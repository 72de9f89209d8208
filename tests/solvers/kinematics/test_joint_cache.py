"""Joints are recalled, and only if reading them again would give the same."""

from dataclasses import replace

import numpy as np
import pytest

import oamonto
from oamonto.graph.facts import Facts
from oamonto.graph.graph import Graph
from oamonto.graph.statements import RuleText, Statements
from oamonto.graph.vocabulary import OAM
from oamonto.mechanics.joints import reading
from oamonto.mechanics.joints.bodies import Contact, Given, Part, Role
from oamonto.mechanics.joints.touches import Section, Touch, TouchForm
from oamonto.mechanics.kernel import archive
from oamonto.scope import Scope
from oamonto.solvers.kinematics import joint_cache
from oamonto.solvers.kinematics.contact_rules import ContactRules
from support import ROOT

PARTS = [Part((50, 90, 90)), Part((10, 10, 40))]
ENDS = np.array([(0, 0, 0), (0, 0, 10.0)])
TOUCH = Touch(TouchForm.FIT, ENDS, np.array([0, 0, 1.0]), 0.1, 10.0, 1, Section.ROUND)
FIT = Contact(0, 0, (0, 1), TOUCH, Role.RUNS, lambda: (ENDS, 4 * ENDS))


@pytest.fixture
def readings(tmp_path, monkeypatch):
    """An entry for each time that joints were truly read."""

    def read(*inputs, truly=reading.read_joints):
        times.append(inputs)
        return truly(*inputs)

    times = []
    monkeypatch.setattr(archive, "folder", lambda: tmp_path)
    monkeypatch.setattr(reading, "read_joints", read)
    return times


def effect(parts=PARTS, contact=FIT, fixed=(), rule=None):
    statements = Statements()
    statements.rule_texts += [RuleText(rule, "own.swrl")] if rule else []
    rules = ContactRules(Facts(Graph(), statements), [])
    return joint_cache.decisions(parts, [contact], Given(fixed), rules).by_connection[0].effect


@pytest.mark.parametrize(
    "edit",
    [
        {"parts": [PARTS[0], replace(PARTS[1], is_pin=True)]},
        {"contact": replace(FIT, role=Role.HOLDS)},
        {"contact": replace(FIT, touch=replace(TOUCH, points=2 * ENDS))},
        {"contact": replace(FIT, outlines=lambda: (ENDS, 5 * ENDS))},
        {"fixed": [[0, 1]]},
    ],
)
def test_each_input_is_in_the_key(readings, edit):
    assert effect() == effect() == "turns"
    assert len(readings) == 1
    assert effect(**edit) == effect(**edit)
    assert len(readings) == 2


def test_other_rules_are_asked_afresh(readings, monkeypatch):
    assert effect() == "turns"
    assert effect(rule='RoundContacts(?set) -> ruledAs(?set, "fixed")') == "fixed"
    monkeypatch.setattr(joint_cache, "shipped_digest", lambda: "edited rules")
    assert effect() == "turns"
    assert len(readings) == 3


def test_an_overlay_that_changes_no_input_finds_the_same_facts(readings, tmp_path):
    def computed(*paths):
        return oamonto.load(ROOT / "examples" / "gate.step", *paths).reasoned_for(Scope.MOTION)

    (overlay := tmp_path / "more.yaml").write_text("stage: detailed")
    fresh, count = computed().computed, len(readings)
    assert computed(overlay).computed == fresh
    assert any(prop == OAM.contactEffect for facts in fresh.values() for _, prop, _ in facts)
    assert len(readings) == count > 0
