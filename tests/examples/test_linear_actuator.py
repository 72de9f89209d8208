import math

import pytest

from oamonto.analyses.behavior import function_table, requirement_table
from support import EXAMPLES, holds, shared_product


@pytest.fixture(scope="module")
def actuator():
    return shared_product(EXAMPLES / "linear-actuator.yaml")


def test_it_has_no_findings_and_meets_its_requirements(actuator):
    assert actuator.check().findings == []
    assert {row.status for row in requirement_table(actuator.reasoned.facts)} == {"met"}
    assert holds(actuator, ":endOfStroke a oam:IntermittentConnection")


def test_speed_and_torque_are_those_of_the_closed_form(actuator):
    def computed(flow, quantity):
        pattern = f"oam:appliesTo :{flow} ; oam:ofQuantity fb:{quantity} ; oam:amount ?value"
        return actuator.query(f"SELECT ?value {{ ?b a oam:ComputedBehavior ; {pattern} }}")[0].value

    screw_torque = 500 * 0.004 / math.tau / 0.45
    assert computed("thrust", "LinearVelocity") == pytest.approx(3000 / 60 / 12 * 4)
    assert computed("nutTravel", "Force") == pytest.approx(500)
    assert computed("screwPower", "Torque") == pytest.approx(screw_torque)
    assert computed("motorPower", "Torque") == pytest.approx(screw_torque / 12 / 0.97**2)


def test_the_flows_give_each_step_its_type(actuator):
    types = {row.name: row.inferred for row in function_table(actuator.reasoned.facts)}
    assert types["turnShaft"] == types["driveNut"] == ["convert"]
    assert "decrement" in types["reduceSpeed"]
    assert "actuate" in types["switchSupply"]
    assert "detect" in types["senseEnd"]
