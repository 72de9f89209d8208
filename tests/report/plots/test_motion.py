"""The picture of a mechanism."""

from oamonto.report.plots.motion import motion_figure

ENGINE = """
product: engine
parts: {{frame: {{grounded: true}}, crank: , rod: , piston: }}
connections:
  A: {{between: [frame, crank], pair: revolute, at: [0, 0, 0], axis: z, drive: 60 rpm}}
  B: {{between: [crank, rod], pair: revolute, at: [0, 20, {z}], axis: z}}
  C: {{between: [rod, piston], pair: revolute, at: [70, 0, {z}], axis: z}}
  {guide}: {{between: [frame, piston], pair: {pair}, at: [70, 0, 0], axis: {axis}}}
"""


def test_a_slider_is_not_drawn_as_a_fixed_pivot(make):
    product = make(ENGINE.format(z=0, guide="D", pair="prismatic", axis="x"))
    lines = motion_figure(product.motion()).axes[0].lines
    marks = {line.get_marker(): line.get_xydata().tolist() for line in lines}
    assert [marks[marker] for marker in "^os"] == [[[0, 0]], [[0, 20]], [[70, 0]]]


def test_a_slider_between_two_faces_is_drawn_in_the_plane_of_its_crank(make):
    product = make(ENGINE.format(z=5, guide="the slider in its guide", pair="planar", axis="y"))
    figure = motion_figure(product.motion(sweep=True))
    assert figure.axes[0].get_xlabel() == "x (mm)"
    figure.draw_without_rendering()
    left, right = (axes.get_legend() for axes in figure.axes if axes.get_legend())
    assert len(right.get_texts()) == 3  # the planar pair's turn and cross slide stand still
    assert not left.get_window_extent().overlaps(right.get_window_extent())
