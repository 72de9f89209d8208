"""Bodies of a STEP file as a file of their own, for the workers and as a key in the cache.

Names, comments and spaces are dropped and the instances numbered afresh, so the same geometry
gives the same text however the rest of the file changes.
"""

import re
from array import array
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from oamonto.cache import digest, source_stamp
from oamonto.formats.step.measures import Units
from oamonto.formats.step.records import Entity
from oamonto.mechanics.kernel import archive

_NO_GEOMETRY = re.compile(rb"((?>'[^']*+')++)|/\*(?>[^*]++|\*(?!/))*+\*/")
_REFERENCE = re.compile(rb"#\d++")
_SPLIT_WORD = re.compile(rb" (?<=[\w.#] ) *+[\w.]")

_HEAD = """ISO-10303-21;
HEADER;
FILE_DESCRIPTION((''),'2;1');
FILE_NAME('','',(''),(''),'','','');
FILE_SCHEMA(('AP242_MANAGED_MODEL_BASED_3D_ENGINEERING_MIM_LF'));
ENDSEC;
DATA;
#1=SHAPE_REPRESENTATION('',(#12),#2);
#2=(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT((#3))
GLOBAL_UNIT_ASSIGNED_CONTEXT((#6,#9,#10))REPRESENTATION_CONTEXT('',''));
#3=UNCERTAINTY_MEASURE_WITH_UNIT(LENGTH_MEASURE({uncertainty:.6E}),#6,'','');
#4=(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.MILLI.,.METRE.));
#5=LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE({units.length:.15E}),#4);
#6=(CONVERSION_BASED_UNIT('length',#5)LENGTH_UNIT()NAMED_UNIT(#11));
#7=(NAMED_UNIT(*)PLANE_ANGLE_UNIT()SI_UNIT($,.RADIAN.));
#8=PLANE_ANGLE_MEASURE_WITH_UNIT(PLANE_ANGLE_MEASURE({units.angle:.15E}),#7);
#9=(CONVERSION_BASED_UNIT('angle',#8)NAMED_UNIT(#11)PLANE_ANGLE_UNIT());
#10=(NAMED_UNIT(*)SI_UNIT($,.STERADIAN.)SOLID_ANGLE_UNIT());
#11=DIMENSIONAL_EXPONENTS(0.,0.,0.,0.,0.,0.,0.);
"""
FIRST = 12
_TAIL = b"\nENDSEC;\nEND-ISO-10303-21;\n"
_UNCERTAINTY = 1e-3
"""In mm. The kernel widens it at each edge that needs more. With less than a file's curves were
made to, it searches a whole free-form face for each point of their edges."""


@dataclass(frozen=True, eq=False)
class Excerpt:
    text: bytes
    ids: Sequence[int]
    """The numbers in the whole file of its instances, which it numbers on from `FIRST`."""

    @classmethod
    def of(cls, bodies: Sequence[Entity], units: Units) -> "Excerpt":
        """Some bodies of one file. The kernel reads only the first, in these units."""
        ids, written, numbers = bodies[0].file.reached([body.id for body in bodies])
        head = _HEAD.format(units=units, uncertainty=_UNCERTAINTY / units.length).encode()
        form = b"#%d".join(_REFERENCE.split(_bare(written).replace(b"%", b"%%")))
        text = form % tuple((numbers + FIRST).tolist())
        return cls(b"".join([head, b"\n", text, _TAIL]), array("q", ids.tobytes()))

    @classmethod
    def cached(cls, bodies: Sequence[Entity], units: Units) -> "Excerpt":
        """The same, from the cache if this very file was met before."""
        said = repr(([body.id for body in bodies], units))
        if kept := archive.recall(key := digest([source_stamp(), bodies[0].file.key, said])):
            return cls(kept["text"].tobytes(), array("q", kept["ids"].tobytes()))
        made = cls.of(bodies, units)
        archive.keep(key, {"text": archive.as_array(made.text), "ids": np.asarray(made.ids)})
        archive.trim_now_and_then()
        return made

    def numbers(self, ids: Sequence[int]) -> list[int]:
        """The numbers here of some instances of the whole file."""
        own = np.asarray(self.ids)
        order = own.argsort()
        return list((order[own.searchsorted(ids, sorter=order)] + FIRST).tolist())


def _bare(text: bytes) -> bytes:
    """Without names, comments and spaces. A space within a number stays, to be refused."""
    if b"/*" in text:
        text = _NO_GEOMETRY.sub(_blank, text)
    else:
        text = b"''".join(text.split(b"'")[::2])
        while b"''''" in text:
            text = text.replace(b"''''", b"''")
    text = text.replace(b"\t", b" ")
    return text if _SPLIT_WORD.search(text) else text.replace(b" ", b"")


def _blank(match: re.Match[bytes]) -> bytes:
    return b"''" if match[1] else b" "
