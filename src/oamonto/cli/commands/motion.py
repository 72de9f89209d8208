"""Show how a product moves: its degrees of freedom, ratio, speeds and loads, and a sweep.

example: oamonto motion four-bar.yaml --drive crank=30rpm --sweep 360deg --plot four-bar.png
"""

import math
from argparse import ArgumentParser, Namespace
from typing import TYPE_CHECKING

from oamonto.cli import common, output
from oamonto.cli.findings import show_findings
from oamonto.files import refuse_to_overwrite
from oamonto.graph.gc_tuning import HARDLY_EVER
from oamonto.tabular import counted, first_few
from oamonto.units import workshop_unit

if TYPE_CHECKING:
    from oamonto.analyses.motion_results import Motion
    from oamonto.analyses.sweep import Sweep

_MOST_LINES = 12


def configure(parser: ArgumentParser) -> None:
    common.add_files(parser)
    parser.add_argument(
        "--drive",
        action="append",
        default=[],
        metavar="NAME=SPEED",
        help="drive a part against the frame, or a connection, as in shaft=60rpm or rack=5mm/s;"
        " 0 holds it, and 'free' takes its drive away",
    )
    parser.add_argument(
        "--sweep",
        nargs="?",
        const=True,
        default=False,
        metavar="[NAME=]EXTENT",
        help="move the driven part, or NAME, by an amount (90deg) or over a range (A=-30..60);"
        " by default over its pair's range, or a full turn",
    )
    parser.add_argument("--steps", type=int, metavar="N", help="steps of the sweep (default: 72)")
    common.add_plot(parser, "the mechanism and its sweep")
    common.add_output(parser, "write the table of the connections, or of the sweep: .csv, .xlsx")
    common.add_format(parser, "csv")
    parser.set_defaults(collect_after=HARDLY_EVER)


def run(args: Namespace) -> int:
    from oamonto.analyses.motion import motion
    from oamonto.formats.tables import csv_text, write_table
    from oamonto.scope import Scope

    drives = common.assignments("--drive", args.drive)
    speeds = {name: None if text.lower() == "free" else text for name, text in drives.items()}
    reasoned = common.load(args, needs_meshes=False).reasoned_for(Scope.MOTION)
    result = motion(reasoned, speeds, args.sweep, args.steps)
    table = (result.sweep or result).table()
    if args.output:
        refuse_to_overwrite(args.output, reasoned.asserted.files)
        write_table(args.output, *table, "Motion")
    if args.plot:
        common.save_plot(args, result)
    if args.format == "json":
        output.as_json(result.to_json())
    elif args.format == "csv":
        output.raw(csv_text(*table))
        for finding in result.findings:
            output.complain(f"{finding.severity} {finding.code}: {finding.message}")
        for name, text in result.sweep.problems if result.sweep else ():
            output.complain(f"error in the sweep at {name}: {text}")
    else:
        _show(result)
    return 0 if result.conforms else 1


def _show(result: "Motion") -> None:
    if not result.links and not result.paths:
        output.say("The product has no connections, so its motion is undetermined.")
        output.say(
            "If a STEP file holds it as one part with many bodies, export it as an assembly."
        )
    lines = list(result.summary)
    motions = [each for each in result.motions if not each.idle]
    for each in motions[:_MOST_LINES]:
        lines.append(("motion", f"{each.description} ({each.connection})"))
    if len(motions) > _MOST_LINES:
        lines.append(("", f"and {counted(len(motions) - _MOST_LINES, 'more motion')}"))
    lines += [("path", f"{name}: {path.length:.6g} mm") for name, path in result.paths.items()]
    output.table(None, lines)
    headers, rows = result.speed_table()
    if rows:
        output.say()
        output.table(headers, rows)
    if result.connections:
        _show_connections(result)
    headers, rows = result.support_table()
    if rows:
        output.say()
        output.table(headers, rows)
    if result.sweep:
        _show_sweep(result.sweep)
        if result.sweep.rate == 1:
            unit = "rad/s" if result.sweep.courses[result.sweep.drive].angular else "mm/s"
            output.paragraph(f"The rates are those with {result.sweep.drive} at 1 {unit}.")
    if notes := result.footnotes():
        output.say()
    for note in notes:
        output.paragraph(note, style="dim")
    show_findings(result.findings)


def _show_connections(result: "Motion") -> None:
    headers, rows = result.table()
    loads = next((n for n, h in enumerate(headers) if h.split()[-1] in ("N", "N·m", "W")), None)
    output.say()
    relative = [f"relative {h}" if h in ("rpm", "mm/s") else h for h in headers[:loads]]
    output.table(relative, [row[:loads] for row in rows])
    if loads:
        end = headers.index("indeterminate") if "indeterminate" in headers else None
        output.say()
        output.table([headers[0], *headers[loads:end]], [[r[0], *r[loads:end]] for r in rows])
    if open_ones := [name for name, each in result.connections.items() if each.indeterminate]:
        output.paragraph(
            f"Part of the load is statically indeterminate in {first_few(open_ones, _MOST_LINES)}."
            + (" 'If shared' takes equal paths to carry equal loads." * ("if shared N" in headers)),
            style="dim",
        )


def _show_sweep(sweep: "Sweep") -> None:
    from oamonto.analyses.sweep import courses_in_words

    rows = []
    for name, course in courses_in_words(sweep).items():
        (scale, unit), (per, rate_unit) = (
            workshop_unit(angular=course.angular, rate=rate) for rate in (False, True)
        )
        rates = [rate * per for rate in course.rates.tolist() if not math.isnan(rate)]
        low, high = (round(value * scale, 4) + 0.0 for value in (course.low, course.high))
        speeds = [round(pick(rates), 4) + 0.0 if rates else None for pick in (min, max)]
        rows.append([name, low, high, unit, *speeds, rate_unit])
    output.say()
    output.table([f"sweep of {sweep.drive}", "from", "to", "", "least speed", "greatest", ""], rows)
    if lines := sweep.collision_lines():
        output.say()
        output.table(None, lines)
    notes = [f"{name}: {text}" for name, text in sweep.dead_points]
    if len(notes) > _MOST_LINES:
        notes[_MOST_LINES:] = [f"and {counted(len(notes) - _MOST_LINES, 'more dead point')}"]
    notes += (
        [f"Held still, as no drive sets them: {first_few(sweep.held, _MOST_LINES)}."]
        if sweep.held
        else []
    )
    for note in notes:
        output.paragraph(note)
    for name, text in sweep.problems:
        output.paragraph(f"error in the sweep at {name}: {text}", style="red")
