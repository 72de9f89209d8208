"""The one object that a user holds."""

from collections.abc import Iterable, Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from oamonto.analyses.check import Check, check
from oamonto.errors import InputError, Place, choose
from oamonto.files import refuse_to_overwrite, write_atomically
from oamonto.formats.loader import Sources
from oamonto.formats.options import Depth, ReadOptions
from oamonto.graph.accounts import Account
from oamonto.graph.statements import Omission, Statements
from oamonto.graph.vocabulary import OAM
from oamonto.hooks.registry import HookFunction, all_hooks
from oamonto.pipeline import Reasoned, reason
from oamonto.scope import Scope
from oamonto.validation.findings import Finding, Stage

if TYPE_CHECKING:
    import owlready2
    import rdflib

    from oamonto.analyses.answers import Answers
    from oamonto.analyses.behavior import Fmea
    from oamonto.analyses.bom import Bom
    from oamonto.analyses.checklist import Checklist
    from oamonto.analyses.motion_results import Motion
    from oamonto.analyses.stack_results import Stacks
    from oamonto.analyses.trace import Trace
    from oamonto.analyses.why import Explanation
    from oamonto.owl.export import Saved
    from oamonto.owl.world import LiveWorld
    from oamonto.replacement.search.ranking import Opener
    from oamonto.replacement.search.results import Replacements
    from oamonto.report.view.view import View
    from oamonto.sharing.publishing import Published


def load(
    *files: str | PathLike[str],
    hooks: Iterable[HookFunction] = (),
    reasoner: str = "builtin",
    gap: float | None = None,
    columns: Mapping[str, str] | None = None,
    sheet: str | None = None,
) -> "Product":
    """Read any readable files into one product. Raises InputError if one cannot be used.

    `hooks` run for this product only, after the registered ones. `reasoner` is `builtin`, or
    `pellet` or `hermit` for a second opinion, which needs Java. `gap` is how far apart, in mm,
    two faces of a STEP model may be and still touch. `columns` gives the header of a sheet's
    column by its meaning, and `sheet` the name of a workbook's sheet.
    """
    product = load_on_demand(files, ReadOptions(gap, columns or {}, sheet), reasoner, hooks)
    product._read_geometry(Depth.FACES)
    return product


def load_on_demand(
    files: Sequence[str | PathLike[str]],
    options: ReadOptions,
    reasoner: str = "builtin",
    hooks: Iterable[HookFunction] = (),
) -> "Product":
    """For a command: STEP faces are read, and their faults raised, when a question needs them."""
    if not files:
        raise InputError("name at least one file")
    reasoner = choose("reasoner", reasoner, ("builtin", "pellet", "hermit"))
    sources = Sources(map(Path, files), options)
    if options.depth is Depth.MESHES:
        return Product(sources.statements(Depth.MESHES), hooks, reasoner)
    parts = sources.without_geometry()
    product = Product(sources.statements(Depth.FACES) if parts is None else parts, hooks, reasoner)
    product._unread = None if parts is None else sources
    return product


class Product:
    """A product, made by `load`. Rules and hooks run when the first question is asked."""

    def __init__(
        self, statements: Statements, hooks: Iterable[HookFunction] = (), reasoner: str = "builtin"
    ) -> None:
        self._statements, self._own_hooks, self._reasoner = statements, tuple(hooks), reasoner
        self._accounts = statements.accounts
        self._unread: Sources | None = None
        """The files, for as long as the statements lack their geometry."""
        self._reasoned: Reasoned | None = None
        self._partial: tuple[Scope, Reasoned] | None = None
        self._world: LiveWorld | None = None
        self._graph: tuple[Reasoned, rdflib.Graph] | None = None

    @property
    def statements(self) -> Statements:
        """What is asserted, with the edits made through `world`. Not a promised name."""
        self._read_geometry(Depth.FACES)
        if self._world and (edited := self._world.edited(self._statements)) is not None:
            self._statements, self._reasoned = edited, None
        return self._statements

    def _read_geometry(self, depth: Depth) -> None:
        if self._unread:
            self._statements, self._unread = self._unread.statements(depth), None

    @property
    def omissions(self) -> list[Omission]:
        """What the files point to and could not be read. Not a promised name."""
        return self._statements.omissions

    @property
    def inputs(self) -> list[Account]:
        """What each column and row of a sheet was taken to be, and what a file left unused."""
        return list(self._accounts)

    @property
    def reasoned(self) -> Reasoned:
        """The working graph, for the package's own modules. Not a promised name."""
        self._read_geometry(Depth.MESHES)
        statements, hooks = self.statements, all_hooks(self._own_hooks)
        if self._reasoned is None or self._reasoned.hooks != hooks:
            reasoned = reason(statements, hooks)
            if self._reasoner != "builtin":
                from oamonto.owl.dl_reasoner import second_opinion

                reasoned = second_opinion(reasoned, self._reasoner)
            self._reasoned, self._partial = reasoned, None
        if self._world:
            self._world.show(self._reasoned.facts)
        return self._reasoned

    def reasoned_for(self, scope: Scope) -> Reasoned:
        """The working graph, or as much of it as a kind of question needs. Not a promised name."""
        statements = self._statements if self._unread and scope is Scope.PARTS else self.statements
        is_whole = self._reasoned or self._world or self._reasoner != "builtin"
        if is_whole or scope.widened(statements, self._own_hooks) is Scope.EVERYTHING:
            return self.reasoned
        known = self._partial
        if not known or known[1].asserted is not statements or known[0].value < scope.value:
            known = self._partial = scope, reason(statements, scope.hooks(self._own_hooks))
        return known[1]

    @property
    def graph(self) -> "rdflib.Graph":
        """A copy of all facts, inferred and computed ones too. To edit them, use `world`."""
        from oamonto.owl.derived import as_rdflib

        reasoned = self.reasoned
        if self._graph is None or self._graph[0] is not reasoned:
            self._graph = reasoned, as_rdflib(reasoned.facts)
        return self._graph[1]

    @property
    def world(self) -> "owlready2.World":
        """All facts as owlready2 objects. An edit through them counts from the next question."""
        from oamonto.owl.world import LiveWorld

        facts = self.reasoned.facts
        self._world = self._world or LiveWorld(facts)
        return self._world.world

    def check(self, stage: str | None = None) -> Check:
        """Judge the product at a stage: `concept`, `preliminary` or `detailed`.

        The default is the stage that the product states, or else `preliminary`.
        """
        chosen = Stage(choose("stage", stage, [s.value for s in Stage])) if stage else None
        return check(self.reasoned, chosen)

    def checklist(self, stage: str | None = None) -> "Checklist":
        """What `check` judges at a stage, and what it cannot, with the cause."""
        from oamonto.analyses.checklist import checklist

        return checklist(self.reasoned, self.check(stage).stage)

    def query(self, query: str | PathLike[str], /, **bindings: object) -> "Answers":
        """Run SPARQL, given as text, as a file or by the name of a shipped query.

        Each keyword binds a selected variable to a thing's name, a node or a value.
        """
        from oamonto.analyses import queries

        return queries.ask(self.reasoned.facts, query, bindings)

    def motion(
        self,
        drives: Mapping[str, str | float | None] | None = None,
        *,
        sweep: str | bool = False,
        steps: int | None = None,
    ) -> "Motion":
        """How the product moves: its rigid links, mobility, rates and loads.

        `drives` gives connections a speed, as `60 rpm` or as a number in rad/s or mm/s, or with
        None takes their drive away. `sweep` also solves positions, in `steps` steps: True is a
        full turn or the pair's range, `90 deg` an amount, `-30..60` a range of values, and
        `NAME=` before it names the connection to sweep.
        """
        from oamonto.analyses.motion import motion

        return motion(self.reasoned_for(Scope.MOTION), drives, sweep, steps)

    def stacks(
        self,
        chain: str | None = None,
        *,
        limits: str | None = None,
        by: str | None = None,
        cpk: float | None = None,
        rejects: float | str | None = None,
        samples: int | bool = False,
        seed: int | None = None,
        allocate: str | None = None,
    ) -> "Stacks":
        """Analyse all tolerance chains, or the one that is named.

        Each keyword states that key of the chain from here on, as a file would, so its results
        are in the graph. `samples=True` asks for Monte Carlo with the chain's own number of
        samples, or 100,000. Verdicts of `replace` are dropped when a chain's demands change.
        """
        from oamonto.analyses import stacks

        statements = self.statements
        stricter = any(each is not None for each in (limits, by, cpk, rejects))
        if stricter and self._reasoned and self._reasoned.facts.instances(OAM.Replacement):
            from oamonto.replacement.records import without_records

            statements = without_records(self._reasoned.facts)
        asked = stacks.requested(
            statements,
            lambda: self.reasoned_for(Scope.CHAINS).facts,
            chain,
            limits=limits,
            by=by,
            cpk=cpk,
            rejects=rejects,
            samples=samples,
            seed=seed,
            allocate=allocate,
        )
        if asked is not self._statements:
            self._statements, self._reasoned = asked, None
        return stacks.stacks(self.reasoned_for(Scope.CHAINS), chain)

    def replace(
        self,
        part: str,
        *candidates: str | PathLike[str],
        candidate: str | None = None,
        top: int | None = None,
        mappings: Iterable[str | PathLike[str]] = (),
        columns: Mapping[str, str] | None = None,
        sheet: str | None = None,
    ) -> "Replacements":
        """Judge candidates for the place of a part, a subassembly or every use of a design.

        They come from any readable files, catalogues or SPARQL endpoints. `candidate` names the
        only one to judge, and `top` how many. `mappings`, `columns` and `sheet` say how to read a
        catalogue. The verdicts stay in this product's graph; the result's `apply` writes a swap.
        """
        from oamonto.replacement.search.ranking import search

        found = search(
            self.reasoned,
            part,
            [_source(each) for each in candidates],
            only=candidate,
            top=top,
            mappings=[Path(each) for each in mappings],
            options=ReadOptions(None, columns or {}, sheet),
        )
        self._statements, self._reasoned = found.reasoned.asserted, found.reasoned
        return found

    def bom(self, *, rollup: bool = False) -> "Bom":
        """The bill of materials: indented or, with `rollup`, the total of each design of part."""
        from oamonto.analyses.bom import bom

        return bom(self.reasoned_for(Scope.PARTS).facts, rollup=rollup)

    def trace(self, name: str) -> "Trace":
        """Why something is there, what can make it fail, and all that changing it would affect.

        It may be a requirement, a function, a part, a feature or a failure.
        """
        from oamonto.analyses.trace import trace

        return trace(self.reasoned.facts, name)

    def fmea(self) -> "Fmea":
        """The failure modes, the highest risk first."""
        from oamonto.analyses.behavior import fmea

        return fmea(self.reasoned.facts)

    def why(self, about: str | Finding) -> "Explanation":
        """The proof of a finding, or of a fact such as `"sunGear connectedTo planetGear1"`."""
        from oamonto.analyses.why import why, why_findings

        if isinstance(about, Finding):
            return why_findings(self.reasoned, [about])
        return why(self.reasoned, about)

    def save(
        self, path: str | PathLike[str], *, inferred: bool = False, protege: bool = False
    ) -> "Saved":
        """Write what is asserted as an ontology, in the syntax that the name's ending asks for.

        With `inferred`, write instead what is inferred and computed, as an ontology that imports
        the product. With `protege`, also write the imports and a catalog, to open it offline.
        """
        from oamonto.owl import export

        if inferred and protege:
            raise InputError("save the product with protege=True, then what is inferred beside it")
        if inferred:
            return export.save_inferred(self.reasoned.facts, Path(path))
        if protege:
            return export.save_for_protege(self.reasoned.facts, Path(path))
        return export.save_product(self.statements, Path(path))

    def report(
        self,
        path: str | PathLike[str],
        *,
        stage: str | None = None,
        replacements: "Replacements | None" = None,
    ) -> Check:
        """Write one HTML file for a design review, and return the check that it opens with.

        `replacements`, a result of `replace`, adds required beside offered for each candidate.
        """
        from oamonto.report.page import page

        if Path(path).suffix.lower() not in (".html", ".htm"):
            cause = "a report's name must end in .html; for a PDF, print that file from a browser"
            raise InputError(cause, Place(str(path)))
        refuse_to_overwrite(Path(path), self.statements.files)
        checked = self.check(stage)
        write_atomically(Path(path), page(self.reasoned, checked, replacements))
        return checked

    def view(self, *, replacements: "Replacements | None" = None) -> "View":
        """The product in 3D, which shows itself in a notebook. `plot` draws it as a picture.

        `replacements`, a result of `replace`, lets each candidate stand in its place.
        """
        from oamonto.report.view.view import View

        return View.of(self.reasoned, replacements)

    def _repr_html_(self) -> str:
        from oamonto.report.page import overview

        return overview(self.reasoned, self.check())

    def publish(
        self, url: str, *, graph: str | None = None, update_url: str | None = None
    ) -> "Published":
        """Replace the product's named graph on a SPARQL 1.1 server, whole or not at all."""
        from oamonto.sharing.endpoint import Endpoint
        from oamonto.sharing.publishing import publish

        return publish(self.reasoned, Endpoint(url, update_url), graph)


def _source(given: str | PathLike[str]) -> "Path | Opener":
    if not (isinstance(given, str) and given.lower().startswith(("http://", "https://"))):
        return Path(given)
    from oamonto.replacement.search.remote import ServerSource
    from oamonto.sharing.endpoint import Endpoint

    server = Endpoint(given)
    return lambda screen: ServerSource(server, server.url, screen)
