"""Reading URDF: links become parts, joints connections, and mimic joints couplings."""

import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from oamonto.errors import InputError, choose, did_you_mean
from oamonto.formats.xml_tree import Element, read_elements
from oamonto.graph.accounts import Account
from oamonto.graph.terms import Node
from oamonto.graph.vocabulary import OAM
from oamonto.mechanics.frames import Frame, Vector, rotation_about, unit
from oamonto.mechanics.kinematics.pairs import JointRange, PairKind
from oamonto.mechanics.precision import ZERO
from oamonto.mechanics.topology import reachable
from oamonto.model.builder import Builder
from oamonto.model.numbering import whole_name
from oamonto.model.pairs import Pair, write_coupling, write_pair
from oamonto.tabular import counted, listing
from oamonto.units import parse_number

MAX_BYTES = 256 * 1024**2

_MM_PER_M = 1000.0
_NO_LIMIT = 99_999
"""From so many metres or radians on, a limit stands for none, as 999999 and 1e16 do."""
_CLOSES_LOOP = re.compile(
    r"loop(_joint)?|constraint|coupling|drake:(\w+_constraint|joint|\w*bushing\w*)"
)
_KINDS = {
    "revolute": PairKind.REVOLUTE,
    "continuous": PairKind.REVOLUTE,
    "prismatic": PairKind.PRISMATIC,
    "planar": PairKind.PLANAR,
    "floating": PairKind.UNCONSTRAINED,
    "fixed": None,
}
_ONE_VARIABLE = ("revolute", "continuous", "prismatic")
_ATTRIBUTES = {
    "origin": ("xyz", "rpy", "quat_xyzw"),
    "axis": ("xyz",),
    "limit": ("lower", "upper", "effort", "velocity"),
    "mimic": ("joint", "multiplier", "offset"),
}
_JOINT_TAGS = ("origin", "parent", "child", "axis", "limit", "mimic")


@dataclass(frozen=True)
class _Joint:
    element: Element
    type: str
    parent: str
    child: str

    @property
    def scale(self) -> float:
        """The graph's units, mm or rad, in one of the file's, m or rad."""
        return _MM_PER_M if self.type == "prismatic" else 1.0


def read(path: Path, builder: Builder) -> None:
    """Add a robot, with its root link grounded and each free joint at zero."""
    elements = read_elements(path, MAX_BYTES)
    robot = _robot(elements)
    links = _by_name(robot, "link")
    joints = {name: _joint(element, links) for name, element in _by_name(robot, "joint").items()}
    frames = _link_frames(robot, links, joints)
    name = robot.attributes.get("name", "").strip() or path.stem
    builder.name_product(name)
    apart = whole_name(name) if name in links else None
    whole = builder.artifact(OAM.Assembly, name, None, robot.place, name=apart) if joints else None
    parts = {link: _write_link(builder, links[link], whole, frames[link]) for link in frames}
    base = next(iter(parts.values()))
    builder.add(base, OAM.isGrounded, True)
    builder.add(whole or base, OAM.importedFrom, "URDF")
    builder.add_all((whole or base, OAM.leftUnread, s) for s in _left_unread(elements, joints))
    builder.statements.accounts.append(_account(path, elements, joints))
    pairs = {n: _write_joint(builder, joint, parts, whole, joints) for n, joint in joints.items()}
    for joint_name, joint in joints.items():
        if (mimic := _mimic(joint, joints)) and (follower := pairs[joint_name]):
            leader, multiplier, offset = mimic
            leading = pairs[leader]
            assert leading  # `_mimic` takes no fixed joint for a leader
            write_coupling(builder, follower, leading, multiplier, offset, joint.element.place)


def _robot(elements: list[Element]) -> Element:
    for element in elements:
        values = " ".join(v for key, v in element.attributes.items() if key != "filename")
        if element.tag.startswith("xacro:") or re.search(r"\$[{(]", values):
            name = Path(element.place.file).name
            command = f"xacro {name} > {name.partition('.')[0]}-expanded.urdf"
            cause = f"this is xacro, whose macros are code; expand it first with '{command}'"
            raise InputError(f"{cause} (pip install xacro)", element.place)
    if elements[0].tag != "robot":
        raise InputError(f"URDF starts with <robot>, not <{elements[0].tag}>", elements[0].place)
    _refuse_misspelt(elements[0], ("link", "joint"))
    return elements[0]


def _refuse_misspelt(element: Element, tags: tuple[str, ...]) -> None:
    """URDF may hold any tool's own tags, so only what looks like a slip is refused."""
    for child in element.children:
        if child.tag not in tags and (hint := did_you_mean(child.tag, tags, cutoff=0.8)):
            raise InputError(f"<{element.tag}> has no <{child.tag}>{hint}", child.place)
        if known := _ATTRIBUTES.get(child.tag):
            for key in child.attributes.keys() - known:
                if hint := did_you_mean(key, known, 0.8 if child.tag == "limit" else 0.65):
                    raise InputError(f"<{child.tag}> has no '{key}'{hint}", child.place)


def _by_name(robot: Element, tag: str) -> dict[str, Element]:
    found: dict[str, Element] = {}
    for element in robot.all(tag):
        if (first := found.setdefault(element["name"], element)) is not element:
            cause = f"the {tag} '{element['name']}' is given twice, first on line"
            raise InputError(f"{cause} {first.place.line}", element.place)
    return found


def _joint(element: Element, links: dict[str, Element]) -> _Joint:
    _refuse_misspelt(element, _JOINT_TAGS)
    ends = []
    for tag in ("parent", "child"):
        if not (end := element.one(tag)):
            raise InputError(f"the joint '{element['name']}' needs <{tag}>", element.place)
        if (link := end["link"]) not in links:
            raise InputError(f"no link is named '{link}'{did_you_mean(link, links)}", end.place)
        ends.append(link)
    try:
        return _Joint(element, choose("type of joint", element["type"], _KINDS), *ends)
    except InputError as error:
        raise InputError(error.cause, element.place) from None


def _link_frames(
    robot: Element, links: dict[str, Element], joints: dict[str, _Joint]
) -> dict[str, Frame]:
    """The frame of each link in that of the root link, which comes first."""
    held: dict[str, _Joint] = {}
    below: dict[str, list[_Joint]] = {}
    for joint in joints.values():
        if held.setdefault(joint.child, joint) is not joint:
            cause = f"the link '{joint.child}' is the child of two joints, but URDF is a tree"
            raise InputError(cause, joint.element.place)
        below.setdefault(joint.parent, []).append(joint)
    roots = [name for name in links if name not in held]
    if not links:
        raise InputError("the robot has no <link>", robot.place)
    if len(roots) > 1:
        cause = f"no joint leads to either '{roots[0]}' or '{roots[1]}', but a robot has one root"
        raise InputError(cause, links[roots[1]].place)
    frames = {root: Frame.identity() for root in roots}
    for link in reachable(roots, lambda parent: (joint.child for joint in below.get(parent, ()))):
        for joint in below.get(link, ()):
            frames[joint.child] = frames[link] @ _origin(joint) @ _displacement(joint, joints)
    for link in links.keys() - frames.keys():
        raise InputError(f"the joints above '{link}' form a loop", held[link].element.place)
    return frames


def _numbers(element: Element | None, attribute: str, default: tuple[float, ...]) -> Vector:
    words = element.attributes.get(attribute, "").split() if element else []
    if not (element and words):
        return np.array(default, dtype=float)
    try:
        if len(words) != len(default):
            raise InputError(f"takes {len(default)} numbers with spaces between, not {len(words)}")
        return np.array([parse_number(word) for word in words])
    except InputError as error:
        raise InputError(f"<{element.tag}> {attribute}: {error.cause}", element.place) from None


def _origin(joint: _Joint) -> Frame:
    origin = joint.element.one("origin")
    roll, pitch, yaw = _numbers(origin, "rpy", (0, 0, 0))
    x, y, z = np.eye(3)
    rotation = rotation_about(z, yaw) @ rotation_about(y, pitch) @ rotation_about(x, roll)
    if origin and "quat_xyzw" in origin.attributes:
        if "rpy" in origin.attributes:
            raise InputError("<origin> takes rpy or quat_xyzw, not both", origin.place)
        quaternion = _numbers(origin, "quat_xyzw", (0, 0, 0, 1))
        if (sine := float(np.linalg.norm(quaternion[:3]))) > ZERO:
            rotation = rotation_about(quaternion[:3], 2 * np.arctan2(sine, quaternion[3]))
    return Frame(rotation, _numbers(origin, "xyz", (0, 0, 0)) * _MM_PER_M)


def _axis(joint: _Joint) -> Vector:
    if joint.type == "floating":
        return np.array([0.0, 0.0, 1.0])
    try:
        return unit(_numbers(joint.element.one("axis"), "xyz", (1, 0, 0)))
    except InputError:
        raise
    except ValueError:
        cause = f"the axis of the joint '{joint.element['name']}' is zero"
        raise InputError(cause, joint.element.place) from None


def _mimic(joint: _Joint, joints: dict[str, _Joint]) -> tuple[str, float, float] | None:
    """The joint that this one follows, with the multiplier and offset in the graph's units."""
    mimic = joint.element.one("mimic")
    if not mimic or joint.type == "fixed":
        return None
    if (name := mimic["joint"]) not in joints:
        raise InputError(f"no joint is named '{name}'{did_you_mean(name, joints)}", mimic.place)
    if joint.type not in _ONE_VARIABLE or joints[name].type not in _ONE_VARIABLE:
        raise InputError("<mimic> couples only joints that turn or slide", mimic.place)
    [multiplier], [offset] = _numbers(mimic, "multiplier", (1,)), _numbers(mimic, "offset", (0,))
    return name, multiplier * joint.scale / joints[name].scale, offset * joint.scale


def _value(joint: _Joint, joints: dict[str, _Joint]) -> float:
    """A joint's value when the free joints are at zero, which only a mimic's offset moves."""
    value, gain, seen = 0.0, 1.0, set()
    while mimic := _mimic(joint, joints):
        leader, multiplier, offset = mimic
        if leader in seen:
            raise InputError(f"the joint '{leader}' mimics itself", joint.element.place)
        seen.add(leader)
        value, gain, joint = value + gain * offset, gain * multiplier, joints[leader]
    return value


def _displacement(joint: _Joint, joints: dict[str, _Joint]) -> Frame:
    if not (value := _value(joint, joints)):
        return Frame.identity()
    if joint.type == "prismatic":
        return Frame(np.eye(3), value * _axis(joint))
    return Frame.turn((0, 0, 0), _axis(joint), value)


def _bounds(joint: _Joint) -> JointRange | None:
    """A joint's range. An end that stands for "no limit" is open."""
    limit = joint.element.one("limit")
    if joint.type not in ("revolute", "prismatic") or not limit or _is_blank(limit):
        return None
    lower, upper = (_end(limit, key) for key in ("lower", "upper"))
    if (lower, upper) in ((None, None), (0, -1)):  # The second is Bullet's spelling.
        return None
    return lower and lower * joint.scale, upper and upper * joint.scale


def _end(limit: Element, key: str) -> float | None:
    with suppress(ValueError):
        text = limit.attributes.get(key, "").strip().lower().replace(".inf", "inf")
        if not abs(float(text)) < _NO_LIMIT:
            return None
    return float(_numbers(limit, key, (0,))[0])


def _is_blank(limit: Element) -> bool:
    """Whether it gives no ends, or only the zeros that the SolidWorks exporter starts with."""
    said = {key: limit.attributes.get(key, "").strip() for key in _ATTRIBUTES["limit"]}
    zeros = all(re.fullmatch(r"[-+]?0+\.?0*", text) for text in said.values())
    return zeros or not (said["lower"] or said["upper"])


def _account(path: Path, elements: list[Element], joints: dict[str, _Joint]) -> Account:
    robot = elements[0]
    links, limits = robot.all("link"), [e for j in joints.values() for e in j.element.all("limit")]
    inertials = [each for link in links for each in link.all("inertial")]
    read = ("link", "joint", "inertial", "mass", *_JOINT_TAGS)
    holders = (robot, *links, *inertials, *(joint.element for joint in joints.values()))
    tags = Counter(f"<{e.tag}>" for holder in holders for e in holder.children if e.tag not in read)
    tags.update(key for e in limits for key in e.attributes if key not in ("lower", "upper"))
    free = [
        name
        for name, joint in joints.items()
        if joint.type in ("revolute", "prismatic") and None in (_bounds(joint) or (None,))
    ]
    return Account(
        str(path),
        f"URDF, with {counted(len(links), 'link')} and {counted(len(joints), 'joint')}",
        unused=[tag if count == 1 else f"{count} {tag}" for tag, count in tags.items()],
        notes=[f"read without a limit one way or both: {listing(free)}"] if free else [],
    )


def _left_unread(elements: list[Element], joints: dict[str, _Joint]) -> Iterator[str]:
    """What would change the motion, and is another tool's or has no effect in URDF."""
    for element in elements:
        if element.tag in ("gazebo", "mujoco"):
            for inner in element.children:
                plugin = inner.attributes.get("filename", "").lower()
                is_joint = inner.tag == "joint" and inner.all("child")
                if is_joint or inner.tag == "equality" or "mimic" in plugin:
                    yield f"{inner.place}: {element.tag}'s <{inner.tag}>, which ties links together"
        elif _CLOSES_LOOP.fullmatch(element.tag):
            yield f"{element.place}: <{element.tag}>, which ties links together"
    for name, joint in joints.items():
        if joint.type == "fixed" and joint.element.all("mimic"):
            yield f"{joint.element.place}: the <mimic> of '{name}', which is a fixed joint"


def _write_link(builder: Builder, link: Element, whole: Node | None, frame: Frame) -> Node:
    part = builder.artifact(OAM.Part, link["name"], whole, link.place, placement=frame)
    inertial = link.one("inertial")
    [mass] = _numbers(inertial.one("mass") if inertial else None, "value", (0,))
    builder.add(part, OAM.mass, mass or None, link.place)
    return part


def _write_joint(
    builder: Builder,
    joint: _Joint,
    parts: dict[str, Node],
    whole: Node | None,
    joints: dict[str, _Joint],
) -> Node | None:
    """Write a joint's connection, and return its pair if it moves."""
    kind, place = _KINDS[joint.type], joint.element.place
    parent, child = parts[joint.parent], parts[joint.child]
    cls = OAM.MovableConnection if kind else OAM.FixedConnection
    connection = builder.association(
        cls, joint.element["name"], [parent], [child], place, scope=whole
    )
    if not kind:
        return None
    along, variable = Frame.from_axes(z=_axis(joint)), kind.variables[0]
    value, bounds = _value(joint, joints), _bounds(joint)
    # A free joint's zero need not lie within its limits, so it is not stated as a value.
    values, ranges = {variable: value} if value else {}, {variable: bounds} if bounds else {}
    pair = Pair(kind, _origin(joint) @ along, along, values, ranges)
    return write_pair(builder, connection, pair, place, (parent, child))
