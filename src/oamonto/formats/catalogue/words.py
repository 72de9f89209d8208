"""The headers that every kind of item shares, and finding words in a text."""

import re
from functools import cache

from oamonto.formats.catalogue.kinds import FLAG, TEXT, ColumnMeaning
from oamonto.standards.words import in_english

COMMON = {
    "name": ColumnMeaning(
        (
            *("part number", "part no", "designation", "catalogue number", "catalog number"),
            *("catalog no", "order number", "article", "model", "sku", "mpn", "name", "part"),
            *("bearing number", "bearing no", "bearing", "item", "number", "code", "p/n", "pn"),
            *("item number", "item no", "item code", "article number", "stock number", "part #"),
            *("artikelnummer", "teilenummer", "bezeichnung", "kurzzeichen", "référence"),
            *("product number", "product", "código", "codice", "referencia", "designación"),
            "designação",
            *(
                "mcmaster product",
                "mcmaster part number",
                "mcmaster",
                "номер",
                "обозначение",
                "артикул",
                "型号",
            ),
        ),
        TEXT,
    ),
    "title": ColumnMeaning(
        ("name", "part name", "item name", "designation", "bezeichnung", "наименование", "名称"),
        TEXT,
    ),
    "maker": ColumnMeaning(
        (
            "maker",
            "manufacturer",
            "make",
            "brand",
            "supplier",
            "vendor",
            "hersteller",
            "marque",
            "marca",
            "бренд",
            "брэнд",
            "品牌",
        ),
        TEXT,
    ),
    "type": ColumnMeaning(("type", "kind", "category", "product type", "bearing type"), TEXT),
    "description": ColumnMeaning(
        (
            "description",
            "beschreibung",
            "benennung",
            "descripción",
            "descrizione",
            "descrição",
            "описание",
        ),
        TEXT,
    ),
    "material": ColumnMeaning(("material",), TEXT),
    "mass": ColumnMeaning(
        ("mass", "weight", "bearing mass", "masse", "gewicht", "масса", "вес"), "kg"
    ),
    "hardened": ColumnMeaning(("hardened",), FLAG),
}


def words_in(text: str, words: tuple[str, ...]) -> set[str]:
    """Those of some words that a text has, in any case, spacing and language, or in the plural."""
    text = re.sub("_|(?<=[a-z])(?=[A-Z][a-z])", " ", text)  # taper_roller and taperRoller
    found = _any_of(words).findall(f"{text} ; {in_english(text)}") if words else []
    return {re.sub(r"\W", "", word).casefold() for word in found}


@cache
def _any_of(words: tuple[str, ...]) -> re.Pattern[str]:
    spelt = (r"\W*".join(map(re.escape, re.split(r"[\s-]+", word))) for word in words)
    return re.compile(rf"\b({'|'.join(spelt)})s?\b", re.IGNORECASE)
