"""The scan is held against a plain reading with regular expressions."""

import re
from itertools import accumulate

import pytest
from hypothesis import given
from hypothesis import strategies as st

from oamonto.errors import InputError
from oamonto.formats.step import part21
from oamonto.formats.step.scanning import scan

HIDDEN = rb"'[^']*'|/\*.*?\*/"
BLANK = rb"(?>\s|/\*.*?\*/)*+"
INSTANCE = re.compile(
    BLANK + rb"#(\d{1,18})" + BLANK + rb"=((?>[^;'/=]|" + HIDDEN + rb"|/(?!\*))*+);"
)
PIECES = ["#1=A(#2);", "#23 = B('#4;=''');", "#5=(C()D(#67));", "/* #8='; */", "   \t"]
ODD = ["#", "9", "=", ";", "'", "/*", "*/", "/", "(", "#" + "9" * 19]


@given(st.lists(st.sampled_from(PIECES * 6 + ODD), max_size=12))
def test_instances_and_references_are_found_up_to_the_first_that_is_malformed(pieces):
    text, instances, position = "".join(pieces).encode(), [], 0
    while match := INSTANCE.match(text, position):
        instances.append(match)
        position = match.end()
    written = [n for m in instances for n in re.findall(HIDDEN + rb"|#(\d+)", m[2]) if n]
    found = scan(text)
    assert found.ids.tolist() == [int(each[1]) for each in instances]
    assert found.ends.tolist() == [each.end() for each in instances]
    assert found.references.tolist() == [int(n) if len(n) < 19 else -1 for n in written]
    counts = [sum(map(bool, re.findall(HIDDEN + rb"|#(\d+)", m[2]))) for m in instances]
    assert found.reference_ends.tolist() == list(accumulate(counts))


@given(st.lists(st.tuples(st.sampled_from([0, 7, 8, 31, 32, 40]), st.sampled_from(["", "B", "C"]))))
def test_names_of_types_are_told_apart_by_their_last_letter_however_long(names):
    heads = [("A" * length + last).encode() for length, last in names]
    found = scan(b"".join(b"#%d=%s();" % each for each in enumerate(heads)))
    assert [found.heads[number] for number in found.head_numbers] == heads


@pytest.mark.parametrize("step", [1, 10**15])
def test_all_that_an_instance_leads_to_is_reached_once_however_sparse_the_numbers(step):
    def read(data):
        data = re.sub(rb"#(\d)", lambda found: b"#%d" % (int(found[1]) * step), data)
        return part21.StepFile(b"ISO-10303-21;DATA;%sENDSEC;END-ISO-10303-21;" % data, "a.step")

    file = read(b"#1=A();#2=B(#4,#1,#4);#3=C(#2);#4=D(#2,'#3',#5);#5=E();")
    for _ in range(2):
        ids, text, places = file.reached([2 * step])
        assert (ids // step).tolist() == [2, 4, 1, 5]
        assert re.findall(rb"[A-E]", text) == [b"B", b"D", b"A", b"E"]
        assert places.tolist() == [0, 1, 2, 1, 1, 0, 3, 2, 3]
    with pytest.raises(InputError, match=f"#{9 * step} is referred to"):
        read(b"#1=A(#9);")
    with pytest.raises(InputError, match=f"#{step} is defined twice"):
        read(b"#1=A();#1=A();")


@pytest.mark.parametrize("chunk", [1, 7, 40])
def test_a_file_reads_the_same_wherever_its_chunks_end(monkeypatch, chunk):
    monkeypatch.setattr(part21, "_CHUNK", chunk)
    data = b"#1=A('ENDSEC; #9',(1.,2.E1)); /* ; */ #2=(B(#1,#3)C());ENDSEC;DATA;#3=A((#1,#2));"
    file = part21.StepFile(b"ISO-10303-21;DATA;%sENDSEC;END-ISO-10303-21;" % data, "a.step")
    one, three = file.all("A")
    (two,) = file.all("C")
    assert one.record().values == ["ENDSEC; #9", [1, 20]]
    assert two.record("B").values == [one, three]
    assert three.record().values == [[one, two]]
