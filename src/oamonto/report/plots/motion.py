"""A mechanism's skeleton with its paths, and its positions and speeds."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from oamonto.analyses.kinematic_diagram import Skeleton
from oamonto.analyses.motion_results import Motion
from oamonto.analyses.sweep import Sweep, courses_in_words
from oamonto.mechanics.frames import Frame, Matrix, unit
from oamonto.mechanics.precision import NOISE
from oamonto.report.plots import plain
from oamonto.units import in_rpm, workshop_unit

_MOST_CURVES = 8
_MOST_LABELS = 24
_LEGEND_WIDTH, _LEGEND_KEY = 64, 7  # in letters: half the figure, and a line's sample
_SLIDES = ("prismatic", "planar")
_INK, _FAINT = "#222222", "#999999"


def motion_figure(motion: Motion) -> Figure:
    """The skeleton, beside the positions and speeds of a sweep or else the speeds as assembled."""
    figure = Figure(figsize=(11.5, 5.8), layout="constrained")
    grid = figure.add_gridspec(2, 2)
    _draw_skeleton(figure.add_subplot(grid[:, 0]), motion)
    if motion.sweep:
        top = figure.add_subplot(grid[0, 1])
        _draw_sweep(top, figure.add_subplot(grid[1, 1], sharex=top), motion.sweep)
    else:
        _draw_speeds(figure.add_subplot(grid[:, 1]), motion)
    return figure


def _draw_skeleton(axes: Axes, motion: Motion) -> None:
    skeleton, sweep = motion.skeleton, motion.sweep
    courses = {name: path.points() for name, path in motion.paths.items()}
    courses |= sweep.traces if sweep else {}
    circles = [(name, _circle(frame, radius)) for name, frame, radius in skeleton.circles]
    view = _view(axes, skeleton, [*courses.values(), *(points for _, points in circles)])
    colours = {name: f"C{index % 10}" for index, name in enumerate(skeleton.links)}
    for name, points in circles:
        axes.plot(*(points @ view).T, color=colours.get(name, _FAINT), linewidth=1, linestyle="-.")
    for name, points in skeleton.links.items():
        label = plain(f" {name}") if len(colours) <= _MOST_CURVES else None
        axes.plot(*_outline(points @ view).T, color=colours[name], linewidth=3, label=label)
        if sweep and name in sweep.displacements[0]:
            places = np.array([moved[name].point(points) for moved in sweep.displacements]) @ view
            axes.plot(places[..., 0], places[..., 1], color=_FAINT, linewidth=0.6, linestyle=":")
    for name, points in courses.items():
        axes.plot(*(points @ view).T, color=_INK, linewidth=1.2, label=plain(f" {name}"))
    labels: dict[tuple[float, ...], list[str]] = {}
    for name, point in skeleton.joints.items():
        labels.setdefault(tuple((point @ view).round(3)), []).append(name)
    for marker in "^so":
        own = [at for at, names in labels.items() if _marker(motion, names) == marker]
        style: dict[str, Any] = {
            "color": _INK,
            "markerfacecolor": "white",
            "markersize": 8,
            "linestyle": "",
        }
        axes.plot([x for x, _ in own], [y for _, y in own], marker=marker, **style)
    for (x, y), names in labels.items() if len(labels) <= _MOST_LABELS else ():
        text = "\n".join(map(plain, names[:3]))
        axes.annotate(text, (x, y), (0, 8), textcoords="offset points", ha="center", size="small")
    axes.set_aspect("equal", adjustable="datalim")
    axes.margins(0.08)
    axes.set_title("As assembled", loc="left")
    lines, captions = axes.get_legend_handles_labels()
    if lines:
        _legend(axes, lines, captions, below=0.1)


def _marker(motion: Motion, names: list[str]) -> str:
    """A triangle for a pivot on the ground, a square for a slider, a circle for other joints."""
    slides = {n for n in names if n in motion.connections and motion.connections[n].pair in _SLIDES}
    if not motion.skeleton.fixed.isdisjoint(set(names) - slides):
        return "^"
    return "s" if slides else "o"


def _view(axes: Axes, skeleton: Skeleton, curves: list[Matrix]) -> Matrix:
    """Two columns that project points: along the axis that hides least, or else obliquely."""
    points = np.vstack([np.zeros((0, 3)), *skeleton.joints.values(), *curves])
    spreads = np.ptp(points, axis=0) if len(points) else np.zeros(3)
    hidden = 2 - int(np.argmin(spreads[::-1]))
    normals = np.abs(np.array(skeleton.axes).reshape(-1, 3))
    if len(normals) and normals.min(axis=0).max() > 0.999 and len(curves) + len(normals) > 2:
        hidden = int(normals.min(axis=0).argmax())
    elif spreads[hidden] > 1e-3 * spreads.max():
        axes.set(xlabel="isometric view, z up (mm)")
        return np.array([unit([-1, 1, 0]), unit([-1, -1, 2])]).T
    shown = [axis for axis in range(3) if axis != hidden]
    axes.set(xlabel=f"{'xyz'[shown[0]]} (mm)", ylabel=f"{'xyz'[shown[1]]} (mm)")
    return np.eye(3)[:, shown]


def _circle(frame: Frame, radius: float) -> Matrix:
    angles = np.linspace(0, math.tau, 97)
    return frame.point(np.column_stack([np.cos(angles), np.sin(angles), 0 * angles]) * radius)


def _outline(points: Matrix) -> Matrix:
    """A bar through two points, a triangle through three, and else spokes from the middle."""
    if len(points) > 3:
        return np.array([end for point in points for end in (points.mean(axis=0), point)])
    return np.vstack([points, points[:1]])


def _draw_sweep(positions: Axes, speeds: Axes, sweep: Sweep) -> None:
    lead = sweep.courses[sweep.drive]
    along = lead.positions * workshop_unit(angular=lead.angular)[0]
    others = [
        (name, course) for name, course in courses_in_words(sweep).items() if course is not lead
    ]
    others = [(name, course) for name, course in others if course.high - course.low > NOISE]
    shown = others[:_MOST_CURVES]
    shown = shown or [(sweep.drive, lead)]
    lines: list[Line2D] = []
    for axes, what in ((positions, "position"), (speeds, "speed")):
        units = {kind: workshop_unit(angular=kind, rate=axes is speeds) for kind in (True, False)}
        kinds = sorted({course.angular for _, course in shown}, reverse=True)
        sides = dict(zip(kinds, (axes, *(axes.twinx() for _ in kinds[1:])), strict=True))
        for angular, side in sides.items():
            dashed = ", dashed" if side is not axes else ""
            side.set_ylabel(f"{what} ({units[angular][1]}{dashed})")
            side.ticklabel_format(useOffset=False)
        lines = []
        for index, (name, course) in enumerate(shown):
            values = (course.positions if axes is positions else course.rates).round(7)
            side = sides[course.angular]
            style: dict[str, Any] = {
                "color": f"C{index}",
                "linestyle": "-" if side is axes else "--",
            }
            lines += side.plot(along, values * units[course.angular][0], label=plain(name), **style)
        axes.grid(alpha=0.3)
    more = f" ({len(shown)} of {len(others)} pair variables)" if len(others) > len(shown) else ""
    positions.set_title(f"Sweep of {plain(sweep.drive)}{more}", loc="left")
    speeds.set_xlabel(f"{plain(sweep.drive)} ({workshop_unit(angular=lead.angular)[1]})")
    names = [f" {line.get_label()}" for line in lines]
    _legend(speeds, lines, names, below=0.22)


def _legend(axes: Axes, lines: Sequence[Artist], names: list[str], below: float) -> None:
    """Under the axes, in as many columns as its longest name leaves room for."""
    columns = max(1, min(4, _LEGEND_WIDTH // (max(map(len, names)) + _LEGEND_KEY)))
    place = (0.5, -below)
    axes.legend(
        lines, names, loc="upper center", bbox_to_anchor=place, ncols=columns, frameon=False
    )


def _draw_speeds(axes: Axes, motion: Motion) -> None:
    """Bars of the turning connections. A slide has another unit, so it gets only its figure."""
    rates = list(motion.rates.items())[:_MOST_LABELS]
    turning = [motion.connections[name].angular_rate == rate for name, rate in rates]
    widths = [in_rpm(rate) * turns for (_, rate), turns in zip(rates, turning, strict=True)]
    bars = axes.barh(range(len(rates)), widths, height=0.6)
    figures = [
        f"{in_rpm(rate):.5g}" if turns else f"slides at {rate:.5g} mm/s"
        for (_, rate), turns in zip(rates, turning, strict=True)
    ]
    axes.bar_label(bars, figures, padding=3)
    axes.set_yticks(range(len(rates)), [plain(name) for name, _ in rates])
    axes.invert_yaxis()
    axes.axvline(0, color=_INK, linewidth=0.8)
    axes.use_sticky_edges = False
    axes.margins(x=0.2)
    axes.set_xlabel("speed (rpm)")
    title = "Speeds" if rates else "Speeds are undetermined: no drive sets them"
    more = f" ({len(rates)} of {len(motion.rates)})" if len(motion.rates) > len(rates) else ""
    axes.set_title(title + more, loc="left")
