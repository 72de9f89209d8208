import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from oamonto.mechanics.frames import Frame
from oamonto.mechanics.geometry.rims import Rims, in_frames
from oamonto.mechanics.geometry.runs import Runs
from oamonto.mechanics.geometry.solids import FaceEdge


def rim(*lines):
    return [FaceEdge(key, 0, np.array(line, float)) for key, line in enumerate(lines)]


def arc(start, end):
    angles = np.linspace(start, end, 20)
    return np.column_stack([5 * np.cos(angles), 5 * np.sin(angles), 0 * angles])


def test_each_rim_is_measured_apart_and_one_may_have_no_edges():
    triangle = rim([(9, 0, 1), (12, 0, 1), (12, 4, 1)], [(12, 4, 1), (9, 0, 1)])
    rims = Rims([[], triangle, []])
    assert rims.lengths.tolist() == [0, 12, 0]
    assert rims.spans.tolist() == [0, 10, 0]
    assert rims.vector_areas.tolist() == [[0, 0, 0], [0, 0, 6], [0, 0, 0]]
    assert rims.middles[1].tolist() == [10.5, 2, 1]


@given(st.floats(-7, 7))
def test_a_rim_wraps_as_much_of_a_turn_as_its_edges_cover(start):
    frame = Frame.from_axes((7, 8, 9), (1, 2, 2))
    spans = [[(0, 2), (3, 1)], [], [(0, 1), (3, 4.5)], [(0, 4), (3, 7)]]
    rims = Rims([rim(*(frame.point(arc(start + a, start + b)) for a, b in own)) for own in spans])
    wraps = rims.wraps(in_frames(rims.points, rims.by_rim, [frame] * len(spans)))
    assert wraps == pytest.approx([3, math.tau, 2.5, math.tau])


@given(st.lists(st.lists(st.integers(-3, 3), min_size=1), min_size=1))
def test_runs_give_what_each_list_gives_alone(lists):
    runs, values = Runs.of(lists), np.concatenate(lists)
    assert runs.min(values).tolist() == list(map(min, lists))
    assert runs.places[runs.argmax(values)].tolist() == [each.index(max(each)) for each in lists]
