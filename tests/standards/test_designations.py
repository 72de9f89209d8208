import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from oamonto import InputError
from oamonto.standards.designations import MAX_LENGTH, read_designation, recognise


def said(text):
    part = recognise("", text, on_offer=True)
    return {"type": part.type, "material": part.material, **part.properties}


def sizes(text, feature):
    return dict(read_designation(text).features[feature].geometry.sizes)


def limits(text, feature, size="diameter"):
    found = read_designation(text).features[feature].limits[size]
    return found.low, found.high


@pytest.mark.parametrize(
    "spellings",
    [
        [
            "ISO 4762 M8x30-8.8",
            "DIN EN ISO 4762 - M8 × 30 - 8.8",
            "DIN912 M8x1,25x30 8.8",
            "iso_4762_m8x30_8.8",
            "Socket head cap screw M8 x 30, property class 8.8",
            "SHCS M8-1.25 x 30mm 8.8 steel",
            "Zylinderschraube DIN 912 M8*30 8,8",
            "ISO 4762 M8 x 30 - 30N 8.8",
        ],
        [
            "1/4-20 x 1 SHCS",
            'Socket head cap screw 1/4"-20 UNC x 1"',
            "1/4 UNC x 1.00 socket screw",
        ],
        ["M5x16mm SCBH", "Button head socket screw M5x16"],
        ["#10-32 x 1/2 BHCS", "Button head socket screw 10-32x0.5"],
        ["ISO 4032 M8-8", "Hex nut ISO 4032 - M8 - 8", "ISO4032 M8 class 8"],
        ["DIN 125 A 8,4", "ISO 7089 - 8", "Washer M8", "Flat washer for M8 screw size"],
        [
            "6205-2RS C3",
            "SKF 6205-2RSH/C3",
            "6205DDUC3",
            "6205 LLU C3",
            "6205.2RSR.C3",
            "62052RSC3",
        ],
        ["608ZZ", "Ball bearing 608-2Z", "bearing 608, double shielded"],
        ["628/8-2Z", "DIN 625 SKF - SKF 628_8-2Z with two Z shields"],
        ["6804", "61804", "Deep groove ball bearing 61804 20x32x7"],
        ["DIN 6885 A 8x7x40", "Parallel key 8 x 7 x 40 form A", "DIN 6885-1 - A8x7x40"],
        ["ISO 2338 - 6 m6 x 30", "Dowel pin 6m6x30"],
        ["DIN 471 20x1,2", "External circlip 20 mm", "DIN 471 A20"],
        ["AS568-214 Viton 75A", "O-Ring -214 FKM75", "O-ring 24,99 x 3,53 FPM 75 Shore A"],
        ["IEC 80 B5", "Motor frame 80 IM B5"],
        [
            "Socket screw M8x30 A2",
            "Vis CHC M8x30 inox A2",
            "Zylinderschraube mit Innensechskant M8x30 V2A",
            "\u0412\u0438\u043d\u0442 DIN 912 \u041c8\u044530 \u04102",
            "内六角螺钉M8x30 A2",
            "screw_iso_4762-m8x1_25x30-A2",
            "18-8 Stainless Steel Socket Head Screw, M8 x 1.25 mm Thread, 30 mm Long",
        ],
        [
            "1/4-20 x 1 SHCS",
            "HX-SHCS 0.25-20x1x1-N",
            'Socket Head Screw, 1/4"-20 Thread Size, 1" Long',
        ],
        ["DIN 985 M8-8", "nut_din_985-m8x1_25-8"],
        ["ISO 4032 M8", "hex nut style 1 gradeab_iso_ISO - 4032 - M8 - W - N"],
        ["Nut M8", "Écrou M8", "ECROU_M8", "螺母M8", "M8-Nut001", "HexNut M8"],
        ["6204-2RS", "Roulement à billes 6204 2RS", "深沟球轴承6204-2RS"],
        ["Bearing 8x22x7", "Rodamiento 22 x 8 x 7 mm"],
    ],
)
def test_the_spellings_of_one_part_mean_the_same(spellings):
    def meaning(text):
        part = recognise("", text, on_offer=True)
        own = {n: v for n, v in part.properties.items() if n not in ("productStandard", "sealCode")}
        return part.type, part.features, part.box, own

    assert not said(spellings[0])["otherMarking"]
    assert [meaning(text) for text in spellings] == [meaning(spellings[0])] * len(spellings)


@pytest.mark.parametrize(
    ("text", "designation"),
    [
        ("B18.3.1M - 6 x 1.0 x 20 Hex SHCS -- 20NHX", "ASME B18.3.1M M6x20"),
        (
            "socket head cap screw_am_B18.3.1M - 8 x 1.0 x 50 Hex SHCS -- 28NHX",
            "ASME B18.3.1M M8x1x50",
        ),
        ("B18.3.4M - 5 x 0.8 x 12 SBHCS --N", "ASME B18.3.4M M5x12"),
        ("B18.3.5M - 4 x 0.7 x 10 Socket FCHS  -- 10N", "ASME B18.3.5M M4x10"),
        ("SBHCSCREW 0.19-32x0.5-HX-N", "button head socket screw #10-32x0.5 in"),
        ("HBOLT 0.2500-20x1x0.75-N", "hexagon head screw 1/4-20x1 in"),
        ("HNUT 0.2500-20-D-N", "hexagon nut 1/4-20"),
    ],
)
def test_names_from_solidworks_toolbox_are_read_whole(text, designation):
    assert recognise("", text).designation == designation


def test_words_that_only_repeat_a_size_or_a_class_are_understood():
    assert recognise("", "214", "O-ring 24.99x3.53").designation == "O-ring 24.99x3.53"
    assert recognise("", "215", "O-ring 24.99x3.53").designation == "O-ring 24.99x3.53 215"
    for steel, rest in (("316", None), ("18-8", "SUPER CORROSION RESISTANT")):
        part = recognise("", f"Super-Corrosion-Resistant {steel} Stainless Steel Hex Nut M8")
        assert part.properties["otherMarking"] == rest


def test_the_codes_of_a_drawn_bearing_are_no_suffixes():
    assert recognise("", "DIN 625 - 6204 - 8,SI,NC,8_68").designation == "6204"


def test_a_screw_has_the_sizes_of_its_standard():
    assert sizes("ISO 4762 M8x60", "head") == {"diameter": 13, "innerDiameter": 8}
    assert sizes("ISO 4762 M8x60", "thread") == {"diameter": 8, "threadPitch": 1.25, "length": 28}
    assert [said(f"ISO 4762 M8x{n}")["threadLength"] for n in (35, 40)] == [35, 28]
    assert [said(f"ISO 4014 M10x{n}")["threadLength"] for n in (60, 130)] == [26, 32]
    assert said("Hex bolt M10x60")["threadLength"] is None
    assert read_designation("ISO 10642 M6x20").box[0] == (13.44, 13.44, 20)
    assert sizes("1-8 x 3 hex bolt", "thread")["diameter"] == 25.4
    fine = read_designation("Hex bolt M8x1x40 LH").features["thread"]
    assert (fine.geometry.sizes["threadPitch"], fine.left_handed) == (1, True)
    assert "threadPitch" not in sizes("DIN 961 M10x40", "thread")


def test_din_and_iso_differ_where_they_do():
    names = ("DIN 933 M10x40", "ISO 4017 M10x40", "Hex bolt M10x40", "Hex bolt M8x40")
    assert [said(name)["acrossFlats"] for name in names] == [17, 16, None, 13]
    assert [said(f"{n} M14x40")["acrossFlats"] for n in ("DIN 933", "ISO 4017")] == [22, 21]
    assert [said(f"{n} M8")["overallWidth"] for n in ("DIN 934", "ISO 4032")] == [6.5, 6.8]
    assert [said(f"{n} M6x20")["headDiameter"] for n in ("DIN 7991", "ISO 10642")] == [12, 13.44]


@pytest.mark.parametrize(
    ("text", "size", "words"),
    [
        ("6204", (47, 14), {"type": "deep groove ball bearing", "sealing": "open"}),
        ("NU 204 ECP", (47, 14), {"axialLocation": "not at all", "cage": "polyamide"}),
        ("7204 BEP", (47, 14), {"type": "angular contact ball bearing"}),
        ("3204", (47, 20.6), {"axialLocation": "both ways"}),
        ("22208 EK", (80, 23), {"boreForm": "taper 1:12"}),
        ("30204", (47, 15.25), {"type": "tapered roller bearing"}),
        ("51104", (35, 10), {"type": "thrust ball bearing"}),
        ("6205 ZNR", (52, 15), {"sealing": "one shield", "snapRing": "groove and ring"}),
        ("6205 VV", (52, 15), {"sealing": "two non-contact seals"}),
        ("S608ZZ ABEC-7", (22, 7), {"precisionClass": "P4", "material": "stainless steel"}),
        ("688", (16, 4), {}),
        ("688ZZ", (16, 5), {}),
    ],
)
def test_a_bearing_has_the_size_and_type_of_its_series(text, size, words):
    assert read_designation(text).box[0][1:] == size
    assert words.items() <= said(text).items()


def test_the_word_bore_before_a_bearings_sizes_is_no_marking():
    assert recognise("", "bearings (bore 5mm x 10mm x 4mm)") == recognise("", "bearing 5x10x4")


def test_a_bearing_of_sizes_alone_has_only_the_type_that_is_said():
    plain, typed = (recognise("", f"{noun} 20x47x14") for noun in ("Bearing", "Rillenkugellager"))
    assert plain.box == typed.box == read_designation("6204").box
    assert (plain.type, plain.properties["axialLocation"]) == ("bearing", "unknown")
    assert plain.doubt
    assert not plain.features["bore"].limits
    assert (typed.type, typed.doubt) == ("deep groove ball bearing", None)
    assert "sealing" not in typed.properties


def test_a_size_that_no_two_sources_confirm_is_unknown():
    short, long = (said(f"ISO 7380 M6x{length}") for length in (20, 60))
    assert (short["threadLength"], short["caution"]) == (20, None)
    assert long["threadLength"] is None
    assert "thread" in long["caution"]
    assert said("ISO 10511 M8")["overallWidth"] is None
    assert sizes("NEMA 34", "hole1") == {}


def test_limits_are_those_of_iso_492_and_iso_286():
    assert (limits("6204", "bore"), limits("6204", "outside")) == ((19.99, 20), (46.989, 47))
    assert limits("ISO 8734 6x30", "cylinder") == (6.004, 6.012)
    assert limits("IEC 80 B5", "spigot") == (129.989, 130.014)


def test_rings_pins_and_flanges_have_their_sizes():
    assert sizes("DIN 6885 A 8x7x40", "flanks") == {"width": 8, "depth": 7, "length": 40}
    assert sizes("DIN 472 47", "seat") == {"diameter": 49.5, "length": 1.75}
    assert sizes("dowel pin 1/4 x 1", "cylinder") == {"diameter": 6.35, "length": 25.4}
    assert sizes("O-ring 20x2.5", "ring") == {"diameter": 22.5, "tubeDiameter": 2.5}
    assert read_designation("NEMA 17").features["hole1"].at == (15.5, 15.5, 0)
    assert sizes("NEMA 56C", "spigot")["diameter"] == 114.3


@pytest.mark.parametrize(
    ("text", "rest"),
    [
        ("6205-2RS1/C3GJN", "C3GJN"),
        ("6205-2RS-ZZ", "ZZ"),
        ("bearing 6205 20x47x14", "20X47X14"),
        ("ISO 4762 M8x30-8.8 10.9", "10.9"),
        ("ISO 4762 M8x30 countersunk", "COUNTERSUNK"),
        ("Screw DIN 6921 M8x30", "DIN 6921"),
        ("Nylon nut M3", "NYLON"),
        ("DIN 125 B 8.4", "B"),
        ("Washer M8x1", "X1"),
        ("Hex nut M8x10", "X10"),
        ("Nut M8L", "L"),
        ("6205-2RSH2", "2RSH2"),
        ("Bronze bearing 10x12x15", "BRONZE"),
        ("Motor 0.75 kW IEC 80 B5", "0.75 KW"),
    ],
)
def test_what_is_not_understood_is_kept(text, rest):
    assert said(text)["otherMarking"] == rest


def test_nothing_is_assumed_beside_an_unknown_word():
    assert "sealing" not in said("bearing 6205-2XS")
    assert said("wing nut M8")["acrossFlats"] is None
    assert said("wing nut M8")["type"] == "nut"
    assert said("M8 locknut")["type"] == "lock nut"


@settings(derandomize=True, max_examples=100)
@given(
    st.sampled_from(
        ["ISO 4762 M8x30", "DIN 934 M8", "bearing 6204", "O-ring 20x2", "DIN 471 20", "pin 6x30"]
    ),
    st.text("QYJGF", min_size=3, max_size=6),
)
def test_an_added_word_always_changes_the_meaning(text, word):
    assert word in said(f"{text} {word}")["otherMarking"]


@settings(derandomize=True, max_examples=300)
@given(
    st.lists(
        st.sampled_from(
            [
                *("M8", "x", "0", "30", "1/4", "-", "20", " ", " ", "DIN 125", "DIN 471", "pin "),
                *("O-ring", "6204", "2RS", "/", ".", ",", "#", "nut ", "key ", "NEMA", '"', "m6"),
            ]
        ),
        max_size=9,
    )
)
def test_any_jumble_gives_positive_sizes_or_nothing(pieces):
    part = recognise("", "".join(pieces), on_offer=True)
    features = part.features.values() if part else ()
    assert all(size > 0 for each in features for size in each.geometry.sizes.values())


@pytest.mark.parametrize(
    "names",
    [
        ("6204", "Bracket"),
        ("6204", "Shaft, output"),
        ("", "Bearing housing 6204"),
        ("", "Spacer for 608ZZ"),
        ("", "NEMA 17 bracket"),
        ("", "Stud M8x30"),
        ("", "M3 nut trap"),
        ("6204-001", ""),
        ("", "轴承座6204"),
        ("", "Bearing spacer 8x12x5"),
        ("", "Bearing 47x20x99"),
        ("", "Passivated shim stock, NAS 620-C4"),
        ("", "6204-2RS " + "x" * MAX_LENGTH),
    ],
)
def test_other_things_are_no_standard_parts(names):
    assert recognise(*names, on_offer=True) is None


def test_a_number_and_a_name_are_read_together():
    assert recognise("6204") is None
    assert recognise("6204", on_offer=True).size == recognise("6204", "Ball bearing").size == "6204"
    assert recognise("6204", "Bearing 608ZZ").designation == "608-ZZ"
    assert recognise("6205 C3", "Bearing 6205").designation == "6205-C3"
    assert "NYL" in recognise("M8X30-NYL", "Screw M8x30").properties["otherMarking"]
    assert recognise("N8-M8-LH", "Hex nut M8").features["thread"].left_handed
    assert recognise("17HS4401", "Stepper NEMA 17").properties["otherMarking"] == "17HS4401"


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("ISO 9999 Q3", "not a known designation"),
        *((text, "not in the tables") for text in ("NU 2356", "R4A", "6203-2RS-12")),
    ],
)
def test_a_designation_without_sizes_is_refused(text, words):
    with pytest.raises(InputError, match=words):
        read_designation(text)
