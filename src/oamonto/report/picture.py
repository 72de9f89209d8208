"""A result as a picture, for a file or a notebook."""

from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from oamonto.analyses.motion_results import Motion
from oamonto.analyses.stack_results import Chain, Stacks
from oamonto.errors import InputError
from oamonto.report import plots
from oamonto.report.view.view import View

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True)
class Picture:
    """What `plot` drew. It shows itself in a notebook; `figure` is matplotlib's."""

    figure: "Figure"

    def save(self, path: str | PathLike[str]) -> None:
        """Write it as PNG, SVG or PDF, as the name's ending asks."""
        plots.save(self.figure, Path(path))

    def render(self, kind: str) -> bytes:
        return plots.render(self.figure, kind)

    def _repr_png_(self) -> bytes:
        return self.render("png")

    def __repr__(self) -> str:
        return "<Picture>"


def plot(result: Motion | Stacks | Chain | View) -> Picture:
    """Draw the result of `Product.view`, `Product.motion` or `Product.stacks`, or one chain."""
    from oamonto.report.plots.motion import motion_figure
    from oamonto.report.plots.stacks import plot_chain, plot_stacks

    match result:
        case View():
            return Picture(result.figure())
        case Motion():
            return Picture(motion_figure(result))
        case Stacks():
            return Picture(plot_stacks(result))
        case Chain():
            return Picture(plot_chain(result))
    raise InputError(f"a {type(result).__name__} has no picture; a view, a motion and a chain have")
