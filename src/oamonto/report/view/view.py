"""The 3D view of a product, put together for the report, a notebook or a picture."""

import base64
from dataclasses import dataclass
from functools import cached_property
from html import escape
from typing import TYPE_CHECKING, Any

from oamonto.analyses.motion import motion
from oamonto.errors import InputError
from oamonto.pipeline import Reasoned
from oamonto.progress import announce
from oamonto.replacement.search.results import Replacements
from oamonto.report import plots
from oamonto.report.html import render, script
from oamonto.report.view.camera import Outlook
from oamonto.report.view.candidates import add_candidates
from oamonto.report.view.packing import packed
from oamonto.report.view.parts import add_parts
from oamonto.report.view.pieces import add_overlaps
from oamonto.report.view.scene import Scene
from oamonto.report.view.sliders import add_sliders
from oamonto.report.view.still import still_figure
from oamonto.report.view.targets import Targets

if TYPE_CHECKING:
    from matplotlib.figure import Figure


VIEW_SCRIPTS = [f"view/{n}.js" for n in ("camera", "meshes", "renderer", "viewer", "controls")]

_NOTHING = (
    "there is nothing to draw: no part has both a shape and a place. Give a STEP file, or state"
    " features with their sizes and frames"
)


@dataclass(repr=False)
class View:
    """What `Product.view` gives. It shows itself in a notebook."""

    scene: Scene
    targets: Targets

    @classmethod
    def of(cls, reasoned: Reasoned, replacements: Replacements | None = None) -> "View":
        """The parts as they are drawn. It has no bodies where none has a shape and a place."""
        announce("drawing the parts")
        scene, moves = Scene(), motion(reasoned)
        bodies = add_parts(scene, reasoned.facts, moves.skeleton)
        bodies |= add_overlaps(scene, reasoned.facts) if bodies else {}
        add_sliders(scene, reasoned.facts, moves)
        if replacements:
            add_candidates(scene, replacements, bodies)
        return cls(scene, Targets(reasoned.facts, scene, bodies))

    @cached_property
    def outlook(self) -> Outlook:
        return Outlook.of(self.scene)

    @property
    def packed(self) -> dict[str, Any]:
        return packed(self.scene, self.outlook)

    @property
    def still(self) -> str:
        """The still picture, as the source of an image."""
        return "data:image/png;base64," + base64.b64encode(self._png).decode()

    def figure(self) -> "Figure":
        """With the best candidate in its place, if there is one."""
        if not self.scene.bodies:
            raise InputError(" ".join(self.scene.notes) or _NOTHING)
        best = self.scene.targets[self.scene.candidates[0]] if self.scene.candidates else None
        return still_figure(self.scene, self.outlook.direction, best)

    def _repr_html_(self) -> str:
        """In a frame of its own, so that it and the notebook cannot touch each other."""
        if not self.scene.bodies:
            return f"<p>{escape(' '.join(self.scene.notes) or _NOTHING)}</p>"
        page = render("view/alone.html", view=self, **script(*VIEW_SCRIPTS))
        style = "width:100%;height:560px;border:0;background:#fff"
        return f'<iframe sandbox="allow-scripts" style="{style}" srcdoc="{escape(page)}"></iframe>'

    def _repr_png_(self) -> bytes | None:
        """For a notebook that is shown or printed without scripts."""
        return self._png if self.scene.bodies else None

    def __repr__(self) -> str:
        return "<View>"

    @cached_property
    def _png(self) -> bytes:
        return plots.render(self.figure(), "png")
