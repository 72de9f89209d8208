import pytest
from hypothesis import given
from hypothesis import strategies as st

from oamonto.errors import InputError
from oamonto.formats.step.columns import Entities
from oamonto.formats.step.part21 import StepFile


def entities(*bodies):
    data = "".join(f"#{number}={body};\n" for number, body in enumerate(bodies, 1))
    text = f"ISO-10303-21;\nHEADER;\nENDSEC;\nDATA;\n{data}ENDSEC;\nEND-ISO-10303-21;"
    return Entities(StepFile(text.encode(), "test.step"), list(range(1, len(bodies) + 1)))


@given(
    st.sampled_from(["''", "'it''s, (#2);'", "$"]),
    st.sampled_from([",", " , ", ",\t", ",/* '), */"]),
    st.sampled_from(["-25.", "-2.5E1", "-250.e-1", "-25", "L(-25.)"]),
    st.sampled_from([".F.", ".f."]),
)
def test_columns_have_the_same_values_however_an_instance_is_written(name, comma, number, flag):
    values = [name, "#1", "*", "$", flag, number, "(#2,#1)", f"(({number}),(1.{comma}2.))"]
    both = entities("A('',#2,(1.),#1,.T.,3.,(#1),((4.)),.U.)", f"A({comma.join(values)})")
    ref, optional, flags, numbers, refs, rows = both.read("ref - ref? flag number refs number-rows")
    assert (ref.ids.tolist(), optional.ids.tolist()) == ([2, 1], [1, -1])
    assert (flags.tolist(), numbers.tolist()) == ([True, False], [3, -25])
    assert refs.split(refs.values.ids.tolist()) == [[1], [2, 1]]
    assert rows.split(rows.values.split(rows.values.values.tolist())) == [[[4]], [[-25], [1, 2]]]


def test_a_types_own_attributes_are_found_in_simple_and_complex_instances():
    three = entities("B('',1.,2.)", "( A(3.) B(4.) C('B(5.)') )", "(AB(6.)B(/**/7.))")
    assert three.read("number", "B", 2)[0].tolist() == [2, 4, 7]
    assert three.where("C", "AB").tolist() == [1, 2]


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ("P('',(1.,2.))", "stands where a point or a direction in space belongs"),
        ("P('',(1.,2.,1.E101))", "stands where a point or a direction in space belongs"),
        ("P('',(1.,2.,3. 4))", "'4' is out of place"),
        ("P('',(1.,2.,3.)", "a bracket is not closed"),
        ("P('',#1)", "has something else where a list belongs"),
    ],
)
def test_the_faulty_one_among_many_is_named(body, cause):
    with pytest.raises(InputError, match=rf"test.step:6 \(#2\).*{cause}"):
        entities("P('',(0.,0.,0.))", body, "P('',(0.,0.,0.))").triples()
