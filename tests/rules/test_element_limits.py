"""Each rule about elements and meshes on a few facts, within and beyond each of its conditions.

A case is what follows, then the facts. `@row` changes their subject, which starts as `shape`.
A bare word is a class, and the rule is quiet without it. `slenderness=1,12|0.9,13` gives the
values with which the rule fires, then those with which it is quiet. `_` is a space.
"""

import re

import pytest
from pyoxigraph import NamedNode

from oamonto.graph.statements import Statements
from oamonto.graph.terms import to_term
from oamonto.graph.vocabulary import CPM, OAM, RDF
from oamonto.pipeline import reason
from support import ROOT

NO, YES = "false|true", "true|false"
RING = "gapAngle=20 slenderness=0.13|0.14 boreRatio=0.3|0.29 turnedShare=0.41|0.4 measuredWidth=4|5"
NUT = "nearestThread=M6 spannerRatio=1.35,2.3|1.34,2.31"
DRIVEN = "RoundHead driveFaceCount=1|0 crownRatio=0.8|0.79"
FASTENERS = {
    "hexagon-head": "shape headForm=hexagon: headFlatCount=6,12|4,0",
    "square-head": "shape headForm=square: headFlatCount=4|6,0",
    "countersunk-head": "shape headForm=countersunk: headFlatCount=0|6 headTaper=0.51|0.5",
    "round-head": "shape RoundHead: headFlatCount=0|6 headTaper=0.5|0.51",
    "plain-head": "shape headForm=plain: RoundHead driveFaceCount=0|1",
    "button-head": "shape headForm=button: RoundHead driveFaceCount=1|0 crownRatio=0.79|0.8"
    " headHeightRatio=0.68|0.69",
    "raised-pan-head": "shape headForm=pan: RoundHead driveFaceCount=1|0 crownRatio=0.79|0.8"
    " headHeightRatio=0.69|0.68",
    "socket-head": f"shape headForm=socket: {DRIVEN} socketSideCount=6|4",
    "high-socket-head": f"shape headForm=socket: {DRIVEN} headHeightRatio=0.86|0.85"
    " headRatio=2.2|2.3",
    "pan-head": f"shape headForm=pan: {DRIVEN} socketSideCount=0,4|6 headHeightRatio=0.6,0.85|0.86",
    "headed-shank": f"shape HeadedShank: hasHead={YES} turnedShare=0.81|0.8 measuredShank=64|65"
    " headRatio=1.25,3|1.24,3.1 headHeightRatio=1.6|1.7",
    "screw-by-drive": "design Screw: HeadedShank driveFaceCount=2,60|1,61 grooveCount=1|2",
    "bolt-by-head": "design Bolt: HeadedShank headForm=hexagon|plain headRatio=1.51|1.5"
    " headHeightRatio=1.15|1.16 grooveCount=0|1",
    "bolt-by-square-head": "design Bolt: HeadedShank headForm=square|plain nearestThread=M6"
    " headHeightRatio=0.8|0.81 shankRatio=2|1.9",
    "carriage-bolt": "design Bolt: HeadedShank RoundHead flatCount=4|0 crownRatio=0.79|0.8"
    " nearestThread=M8 shankRatio=1.8|1.79",
    "thumb-screw": "design Screw: measuredShank=4 headRatio=5|5.1 headHeightRatio=3|3.1"
    " nearestThread=M4 stepCount=0|1 turnedShare=0.96|0.95 @row Knurl rowPitchDiameter=6.1|6",
    "thumb-screw-or-knob": f"design elementDoubt: hasDrawnThread={NO} driveFaceCount=0|3"
    " @row Knurl @design Screw",
    "thumb-screw-by-name": f"design Screw: hasHead={YES}"
    " nameInFile=_thumb_screw_m4_,_wing_bolt_,_rändelschraube_|_thumb_screw_holder_,_screw_",
    "screw-by-thread": f"design Screw: hasHead={YES} hasDrawnThread={YES} threadRatio=0.9|0.89"
    " headRatio=1.4|1.39 headHeightRatio=2.5|2.6 threadFlankAngle=21|20",
    "screw-by-name": "design Screw: HeadedShank nameInFile=_cap_screw_,_m4_,_vis_|_visor_",
    "shoulder-screw": "design ShoulderScrew: threadRatio=0.89|0.9 nearestThread=M5 @design Screw",
    "plain-rod": f"shape PlainRod: hasHead={NO} flatCount=0|6 turnedShare=0.91|0.9",
    "set-screw": "design SetScrew: PlainRod nearestThread=M6 driveFaceCount=2,40|1,41"
    " slenderness=0.41,10|0.4,11 measuredOutside=25.4|26 turnedShare=0.96|0.95",
    "set-screw-by-name": "design SetScrew: PlainRod nameInFile=_grub_,_set_screw_|_offset_",
    "stud-by-thread": f"design Stud: PlainRod hasDrawnThread={YES} nearestThread=M6"
    " oddFaceCount=4|5 driveFaceCount=0|6 threadFlankAngle=21|20",
    "stud-or-lead-screw": "design elementDoubt: slenderness=16|15 @design Stud",
    "stud-by-ends": f"design Stud: hasThreadedEnds={YES} oddFaceCount=0|1 grooveCount=0|1"
    " slenderness=2.1|2",
    "stud-by-name": "design Stud: PlainRod nameInFile=_stud_,_threaded_rod_|_study_",
    "pin": f"design Pin: PlainRod oddFaceCount=0|1 stepCount=0|1 hasDrawnThread={NO}"
    " measuredOutside=30|31 slenderness=1,12|0.9,13 nameInFile=_p1_|_shaft_",
    "headed-pin": f"design Pin: HeadedShank headForm=plain|socket hasDrawnThread={NO}"
    " stepCount=0|1 flatCount=0|4 oddFaceCount=2|3 headHeightRatio=1|1.1 measuredShank=30|31"
    " shankRatio=12|13 nameInFile=_p1_|_screw_",
    "pin-or-screw": "design elementDoubt: grooveCount=0|1 oddFaceCount=0|1 nearestThread=M6"
    " headHeightRatio=0.56|0.55 @design Pin",
    "spring-pin": "design Pin: gapAngle=2,69|1,70 slenderness=2|1.9 stepCount=0|1"
    " oddFaceCount=2|3 measuredOutside=30|31",
    "nut": f"design Nut: {NUT} turnedShare=0.86|0.85 slenderness=0.16,1.1|0.15,1.2 flatCount=6|8",
    "square-nut": f"design Nut: {NUT} oddFaceCount=8|9 flatCount=4|8 turnedShare=0.86|0.85"
    " slenderness=0.16,0.45|0.15,0.46",
    "knurled-nut": f"design Nut: measuredBore=5 hasDrawnThread={YES} nearestThread=M6"
    " measuredDiameter=6 measuredOutside=15,36|14,37 @row Knurl",
    "nut-by-name": "design Nut: measuredBore=10 nearestThread=M10 measuredOutside=64|65"
    " nameInFile=_long_nut_,_locknut_m10_|_nut_holder_",
    "plain-ring": f"shape PlainRing: oddFaceCount=0|1 flatCount=0|6 stepCount=0|1"
    f" hasDrawnThread={NO} bearingSize=0,15|16 shieldCount=0|1 racewayCount=0|1"
    " boreRatio=0.22|0.21 nameInFile=_p1_|_608_zz_,_pulley_,_lm8uu_,_seal_",
    "washer": "design Washer: PlainRing slenderness=0.2|0.21 sectionRatio=0.9|0.91"
    " measuredOutside=115|116",
    "spring-washer": "design Washer: gapAngle=0.6,7|0.5,8 slenderness=0.3|0.31 stepCount=0|1"
    " boreRatio=0.69|0.7 oddFaceCount=2|3",
    "toothed-washer": "design Washer: oddFaceCount=18|17 gapAngle=0.5|0.6"
    " boreRatio=0.48,0.65|0.47,0.66 slenderness=0.2|0.21 measuredWidth=2|2.1",
    "washer-by-name": "design Washer: boreRatio=0.1|0.09 slenderness=0.2|0.21"
    " nameInFile=_fender_washer_,_lockwasher_m4_|_washer_plate_,_dishwasher_",
    "spacer": "design Spacer: PlainRing slenderness=0.21,8|0.2,9 measuredOutside=115|116"
    " seatShare=0.3|0.29",
    "thin-spacer": "design Spacer: PlainRing slenderness=0.2 sectionRatio=0.91|0.9"
    " measuredOutside=115|116",
    "retaining-ring": "design RetainingRing: oddFaceCount=3,50|51 "
    + RING.replace("=20", "=0.6,149|0.5,150"),
    "snap-ring": "design RetainingRing: oddFaceCount=2 " + RING.replace("=20", "=8,149|7,150"),
    "key": "design Key: endRadiusRatio=0.01,0.45|0.0,0.46 sectionRatio=0.5|0.49"
    " slenderness=1.2,14|1.1,15 measuredWidth=32|33",
    "half-disc": "shape HalfDisc: endRadiusRatio=0.46|0.45",
    "woodruff-key": "design Key: HalfDisc measuredHeight=10|11 measuredLength=40,24,60|23,61",
    "square-key": "design Key: endRadiusRatio=0.0|0.1 barSection=8x7,3.2x3.2|8x8"
    " slenderness=1.5,12|1.4,13",
}
BEARINGS = {
    "ball": f"design Ball: isSphere={YES}",
    "roller-by-name": f"design Roller: hasHead={NO} oddFaceCount=0|1"
    " nameInFile=_roller_2_|_roller_shaft_",
    "o-ring": f"design ORing: isTorus={YES}",
    "seal-by-name": "design Seal: boreRatio=0.25|0.24"
    " nameInFile=_oil_seal_,_o_ring_20x2_|_seal_plate_",
    "coil-spring": "design Spring: coilLength=3.1|3",
    "wire-spring-by-name": f"design Spring: isSwept={YES} nameInFile=_spring_d2150_|_spring_seat_",
    "tube-spring-by-name": "design Spring: oddFaceCount=0|1 boreRatio=0.5|0.49"
    " nameInFile=_valve_spring_|_spring_washer_",
    "ball-bearing": "design BallBearing: rollingForm=sphere|cone",
    "cylindrical-roller-bearing": "design CylindricalRollerBearing: rollingForm=cylinder|cone"
    " rollerRatio=3|3.1",
    "needle-bearing": "design NeedleBearing: rollingForm=cylinder|cone rollerRatio=3.1|3",
    "tapered-roller-bearing": "design TaperedRollerBearing: rollingForm=cone|sphere",
    "thrust-bearing": f"design ThrustBearing: isAxialRow={YES}",
    "bearing-shape": "shape BearingShape: seatShare=0.6|0.59 flatCount=0|6"
    " sectionRatio=0.5,3|0.49,3.1 boreRatio=0.25|0.24",
    "bearing-by-shields": "design RollingBearing: BearingShape shieldCount=1|0 oddFaceCount=12|13",
    "bearing-by-name": "design RollingBearing: BearingShape racewayCount=0|1"
    " nameInFile=_bearing_,_6204_2rs_|_bearing_spacer_,_p1_",
    "thrust-bearing-by-name": "design ThrustBearing: boreRatio=0.25|0.24"
    " nameInFile=_thrust_ball_bearing_51105_|_thrust_bearing_cap_",
    "linear-bearing-by-seals": "design LinearBearing: shieldCount=2|1 oddFaceCount=0|1"
    " flatCount=0|4 sectionRatio=4.1|4 seatShare=0.6|0.59 boreRatio=0.4|0.39",
    "linear-bearing-by-name": "design LinearBearing: measuredSeat=15"
    " nameInFile=_lm8uu_,_lm_12luu_,_linear_bearing_|_lm8uu_holder_,_bearing_",
    "bearing-by-size": "design RollingBearing: BearingShape bearingSize=16|15,0 oddFaceCount=0|1"
    " shieldCount=0 racewayCount=0|1",
    "bearing-ring": "design BearingRing: racewayCount=1|0 measuredRolling=0|7 shieldCount=0|1"
    " oddFaceCount=0|1 flatCount=0|6 boreRatio=0.45|0.44 seatShare=0.2|0.19",
    "motor-by-shape": "design Motor: bodyRatio=0.3|0.29 mountingHoleCount=2|1"
    " bossRatio=0.01,0.39|0,0.4",
    "motor-by-name": f"design Motor: hasStub={YES} nameInFile=_nema_17_,_motor_|_motor_mount_,_p1_",
}
POINTED = "depthRatio=0.56,1.04|0.55,1.05 tipThickness=0.07|0.08 flankLean=9|10"
GEARS = {
    "gear-teeth": "row GearTeeth: @row depthRatio=0.7,0.56,1.04|0.55,1.05 flankAngle=9,35|8,36"
    " flankLean=9|10 toothThickness=0.5,0.63,0.31|0.64,0.3 tipThickness=0.08,0.41|0.07,0.42"
    f" hasThreadPitch={NO} threadedBoreRatio=0.5|0.51",
    "pointed-involute-teeth": f"row GearTeeth: @row {POINTED} rowForm=cylinder|line"
    f" rowPressureAngle=0.35 hasStandardModule={YES}",
    "pointed-teeth-by-name": f"row GearTeeth: @row {POINTED}"
    " wheelName=_big_gear_,_pinion_|_knob_,_gearbox_",
    "knurl": f"row Knurl: @row rowForm=cylinder|line isWholeRow={YES} isInternal={NO}"
    " depthRatio=0.55|0.56 flankAngle=37|36 rowModule=0.55|0.56",
    "blank-by-key": "row GearBlank: @row inwardFlatRatio=0.59|0.6",
    "blank-by-name": "row GearBlank: @row drawnTeeth=0|20"
    " wheelName=_pinion_,_40t_20dp_|_wheel_,_40_tube_",
    "spur-teeth": "row SpurTeeth: @row GearTeeth rowForm=cylinder|cone rowHelix=0|0.2",
    "helical-teeth": "row HelicalTeeth: @row GearTeeth rowForm=cylinder|worm rowHelix=-0.2|0",
    "bevel-teeth": "row BevelTeeth: @row GearTeeth rowForm=cone|line",
    "rack-teeth": "row RackTeeth: @row GearTeeth rowForm=line|cone",
    "worm-teeth": "row WormTeeth: @row GearTeeth rowForm=worm|cylinder",
    "sector-teeth": f"row SectorTeeth: @row GearTeeth isWholeRow={NO}",
    "lead-screw": "design LeadScrew: threadFlankAngle=17|18 threadLengthRatio=4.1|4",
    "short-lead-screw": "design LeadScrew: threadFlankAngle=17|18 threadLengthRatio=2|1.9"
    " stepCount=1|0 @geometry Thread",
    "lead-screw-by-journals": f"design LeadScrew: threadLengthRatio=9|8 hasHead={NO} stepCount=1|0",
    "lead-nut": "design LeadNut: boreFlankAngle=6,17|5,18 boreRatio=0.23|0.22",
    "lead-nut-by-name": "design LeadNut: measuredBore=8"
    " nameInFile=_lead_screw_nut_,_t8_nut_|_nut_,_lead_nut_holder_",
    "lead-screw-by-name": "design LeadScrew: shankRatio=7|6"
    " nameInFile=_lead_screw_,_tr8x2_,_sfu1605_|_screw_",
}
BY_TYPE = {
    "teeth-of-feature": "design hasTeeth: @geometry GearTeeth",
    "bearing-by-type": "design Bearing: @design type=ball_bearing_6204|bearing_housing",
    "rolling-bearing-by-type": "design RollingBearing: @design type=bearing|sleeve_bearing",
    "plain-bearing-by-type": "design PlainBearing: @design type=bronze_bearing|bearing",
    "linear-bearing-by-type": "design LinearBearing: @design type=linear_bearing|bearing",
}
PITCH, ON_AXIS = "pitchMismatch=0.13|0.14", "@bore boreOffAxis=0.29|0.3 boreTilt=0.5|0.6"
MESHES = {
    "engaged-teeth": "mesh EngagedTeeth: @mesh meshLayout=rack toothReach=0.2,1.4|0.19,1.41"
    " faceShare=0.1|0.09",
    "parallel-mesh": "mesh GearMesh: @mesh EngagedTeeth meshLayout=parallel,rack|coaxial"
    f" misalignment=1.1|1.2 {PITCH}",
    "mesh-of-two-modules": "mesh GearMesh: @mesh EngagedTeeth meshLayout=parallel|rack"
    " misalignment=1.1|1.2 pitchMismatch=0.5 @row depthRatio=0.56|0.55 @other depthRatio=0.56|0.55",
    "crossed-mesh": "mesh GearMesh: @mesh EngagedTeeth meshLayout=crossed|bevel"
    f" faceShare=0.51|0.5 {PITCH}",
    "bevel-mesh": "mesh GearMesh: @mesh EngagedTeeth meshLayout=bevel|crossed axisMiss=1|1.1"
    f" misalignment=19|20 {PITCH}",
    "mesh-of-blanks": "mesh GearMesh: @row GearBlank @other GearBlank @mesh meshLayout=rims|rack"
    " rimMiss=0.004|0.005 misalignment=0.09|0.1 faceShare=0.1|0.09",
    "cycloidal-mesh": "mesh GearMesh: @row rowCount=7 @mesh meshLayout=pins|crank pinCount=8|9"
    " toothReach=0.41|0.4",
    "output-pin": "crank GearMesh: @mesh GearMesh @crank meshLayout=crank|pins pinPlay=0.39|0.4",
    "toothed-coupling": "mesh ToothedCoupling: @mesh EngagedTeeth meshLayout=coaxial|parallel"
    " axisMiss=0.09|0.1 misalignment=1.1|1.2",
    "out-of-mesh": f"mesh ChanceContact: @mesh isOutOfMesh={YES}",
    "gears-that-clash": f"mesh readingDoubt: @mesh isOutOfMesh={YES} toothReach=0.11|0.1"
    " faceShare=0.1|0.09 @row GearTeeth @other GearTeeth",
    "gear-teeth-in-mesh": "row GearTeeth: @mesh GearMesh",
    "gear-or-wheel": "design elementDoubt: @row GearTeeth drawnTeeth=0|9",
    "gear-in-no-mesh": f"design elementDoubt: @row GearTeeth runsInNothing={YES}",
    "lobes-in-nothing": f"part readingDoubt: @row runsInNothing={YES} isInternal={NO}"
    f" isLobed={YES} depthRatio=0.54|0.55 rowPitchDiameter=21|20",
    "one-module": "mesh OneModuleMesh: @mesh GearMesh moduleMismatch=0.029|0.03",
    "thinned-teeth": "mesh OneModuleMesh: @mesh GearMesh moduleMismatch=0.12|0.13"
    f" @other hasStandardModule={NO}",
    "free-form-teeth": "mesh WorkingCentreMesh: @mesh GearMesh @row depthRatio=0.55|0.56",
    "working-centres": "mesh WorkingCentreMesh: @mesh GearMesh centreShift=0.9|1",
    "matched-helices": "mesh MatchedHelixMesh: @mesh GearMesh helixMismatch=2.4|2.5",
    "spur-wheel-on-worm": "mesh jointDoubt: @mesh GearMesh misalignment=0.27|0.28"
    " @row rowForm=worm|cylinder @other rowHelix=0|0.1",
    "gear-pair-by-teeth": "pair GearPair: @pair MeasuredGearPair @mesh GearMesh"
    " meshLayout=parallel,pins|rack,crank",
    "rack-pair-by-teeth": "pair RackAndPinionPair: @pair MeasuredGearPair @mesh GearMesh"
    " meshLayout=rack|bevel",
    "crank-pair-by-pin": "pair SlidingCurvePair: @pair MeasuredGearPair @mesh GearMesh"
    " meshLayout=crank|pins",
    "fitting-bore": f"bore FittingBore: {ON_AXIS} boreShare=0.69,1.07|0.68,1.08",
    "fitting-thread": f"bore FittingBore: {ON_AXIS} boreShare=1.08,1.17|1.18 isThreadedBore={YES}",
    "plain-passage": "bore PlainPassage: @part Spacer",
    "nut-by-class": "bore signOfNut=3: @bore FittingBore @part LeadNut",
    "nut-by-thread": f"bore signOfNut=3: @bore FittingBore isThreadedBore={YES} freeThread=1.1|1",
    "nut-by-core": "bore signOfNut=2: @bore FittingBore boreShare=0.96|0.97",
    "nut-by-shape": "bore signOfNut=2: @bore FittingBore @part Nut",
    "nut-by-place": "bore signOfNut=1: @bore FittingBore freeThread=1.1|1",
    "screw-pair-by-thread": "pair ScrewPair: @bore FittingBore freeThread=2",
}
FILES = {
    "recognise-fasteners": FASTENERS,
    "recognise-bearings": BEARINGS,
    "recognise-gears": GEARS,
    "elements": BY_TYPE,
    "gear-meshes": MESHES,
}
CASES = {name: case for cases in FILES.values() for name, case in cases.items()}
# How each subject is tied to the others.
TIES = {
    "shape": "design hasProportions shape",
    "geometry": "design hasFeature feature, feature hasGeometry geometry",
    "row": "design hasToothRow row",
    "part": "part hasDesign design",
    "mesh": "mesh firstRow row, mesh secondRow other",
    "crank": "crank firstRow row",
    "pair": "mesh hasPair pair, pair threadsBore bore",
    "bore": "bore boreOf part",
}


def term(name):
    return (CPM if name in ("type", "hasFeature", "hasGeometry") else OAM)[name]


def value(text):
    if re.fullmatch(r"-?[\d.]+", text):
        return float(text) if "." in text else int(text)
    return {"true": True, "false": False}.get(text, text.replace("_", " "))


def variants(case):
    """Sets of facts that differ in one from the first, each with whether the rule fires."""
    subject, choices = "shape", []
    for word in case.partition(": ")[2].split():
        name, _, values = word.partition("=")
        if word.startswith("@"):
            subject = word[1:]
        elif not values:
            choices.append([((subject, RDF.type, term(name)), True), (None, False)])
        else:
            sides = zip(values.split("|"), (True, False), strict=False)
            each = [(text, fires) for side, fires in sides for text in side.split(",")]
            choices.append([((subject, term(name), value(text)), fires) for text, fires in each])
    usual = [options[0][0] for options in choices]
    yield usual, None, True
    for at, options in enumerate(choices):
        for fact, fires in options[1:]:
            yield filter(None, [*usual[:at], fact, *usual[at + 1 :]]), fact or usual[at], fires


def node(rule, number, subject):
    return NamedNode(f"https://example.org/{rule}/{number}/{subject}")


@pytest.fixture(scope="module")
def facts():
    statements = Statements()
    for rule, case in CASES.items():
        subjects = {case.split()[0], *re.findall(r"@(\w+)", case)}
        subjects |= set() if ": @" in case else {"shape"}
        ties = [tie.split() for each in subjects & TIES.keys() for tie in TIES[each].split(", ")]
        for number, (said, _, _) in enumerate(variants(case)):
            for one, prop, other in ties:
                statements.add(node(rule, number, one), term(prop), node(rule, number, other))
            for subject, prop, each in said:
                statements.add(node(rule, number, subject), prop, to_term(each))
    return reason(statements, []).facts


@pytest.mark.parametrize("rule", CASES)
def test_a_rule_fires_within_its_limits_and_is_quiet_beyond_each(facts, rule):
    subject, conclusion = CASES[rule].partition(":")[0].split()
    name, _, wanted = conclusion.partition("=")
    outcomes = set()
    for number, (_, changed, fires) in enumerate(variants(CASES[rule])):
        own = node(rule, number, subject)
        found = facts.is_a(own, OAM[name]) if name[0].isupper() else facts.values(own, OAM[name])
        assert bool(value(wanted) in found if wanted else found) is fires, changed
        outcomes.add(fires)
    assert outcomes == {True, False}


@pytest.mark.parametrize("file", FILES)
def test_every_rule_has_a_case(file):
    text = (ROOT / "rules" / f"{file}.swrl").read_text(encoding="utf-8")
    assert set(re.findall(r"^([\w-]+):$", text, re.MULTILINE)) == set(FILES[file])
