"""The headers of bills of materials, mainly in English, German, French, Spanish and Chinese.

Within a field the most telling come first. Case, spaces, accents and punctuation do not matter.
"""

import re

from oamonto.formats.tables import ColumnField


def _field(name: str, *headers: str, numeric: bool = False) -> ColumnField:
    return ColumnField(name, ", ".join(headers).split(", "), numeric)


FIELDS = [
    _field(
        "quantity",
        "bom lines/quantity, bom_line_ids/product_qty",
        "qty per, quantity per, qty per parent, qty per assembly, qty per assy, quantity, qty, "
        "item qty, component quantity, comp qty, qty required, quantity required, qty req, "
        "qty reqd, qty used, qty needed, quantity needed, quantity per pcb, qnty, usage, count",
        "menge, anzahl, stückzahl, anz, stück, stck, stk, objektmenge",
        "quantité, qté, nbre, nb, cantidad, ctdad, cdad, cant, ctd",
        "quantità, qtà, quantidade, aantal, antal, ilość, количество, кол-во, кол",
        "数量, 數量, 单件数量, 用量, 项数量, 个数, 件数, pcs, order qty, order quantity",
        numeric=True,
    ),
    _field(
        "total",
        "total quantity, total qty, extended quantity, extended qty, ext qty, gesamtmenge, "
        "gesamtanzahl, quantité totale, qté totale, cantidad total, 总数量, 总数",
        numeric=True,
    ),
    _field(
        "number",
        "part number, part no, part num, part #, p/n, pn, component number, component item, "
        "component part, child part number, child item, item code, item id, part id, part code, "
        "material number, article number, document number, sku",
        "teilenummer, teile-nr, sachnummer, sach-nr, artikelnummer, artikel-nr, art-nr, "
        "bauteilnummer, zeichnungsnummer",
        "numéro de pièce, n° de pièce, no de pièce, n° pièce, référence de pièce, code article",
        "número de pieza, n° de pieza, no de pieza, núm de pieza, número de parte, código",
        "零件号, 零件代号, 零件编号, 零件號, 零件編號, 物料编码, 料号, 代号, 图号",
        "codice, обозначение, 部品番号, 品番",
        "stock number, bestandsnummer, numéro de stock, n° de almacenamiento, 库存编号",
        "mpn, manufacturer part number, manufacturer part, mfr part number, mfr #",
        "bestellnummer, référence, referencia",
    ),
    _field(
        "name",
        "bom lines/component, bom_line_ids/product_id",
        "name, part name, component name, item name, component, part, child, title",
        "benennung, bezeichnung, bauteilname, teilename, komponentenname, bauteil, teil, "
        "komponente, titel, produkt",
        "désignation, nom, nom de la pièce, nom de pièce, nom du composant",
        "pièce, composant, titre",
        "nombre de pieza, nombre de la pieza, nombre del componente, nombre, denominación, "
        "identificación, pieza, componente, título",
        "benaming, nazwa, nazwa części, наименование, 部品名",
        "名称, 名稱, 零件名称, 零件名, 零部件名称, 物料名称, 品名, 标题",
        "sw-file name, sw-dateiname, sw-nom de fichier, sw-nombre de archivo, sw-文件名称",
        "file name, filename, dateiname, nom du fichier, nom de fichier, nombre de archivo, "
        "nombre del archivo, 文件名, 文件名称",
    ),
    _field(
        "description",
        "description, part description, item description, component description, "
        "object description, material description, short description, desc",
        "beschreibung, descripción, descrizione, 说明, 說明, 描述",
    ),
    _field(
        "level",
        "level, bom level, lvl, explosion level, indent level, depth level",
        "ebene, stufe, niveau, nivel, 层级, 级别, 层次, 阶层",
    ),
    _field(
        "item",
        "item no, item number, item #, item, find no, find number, pos, pos nr, position",
        "positionsnummer, objekt, element, lfd nr, no article, n° article, n° d'article, article, "
        "repère, rep, n° de elemento, no de elemento, elemento, artículo, posición",
        "项目号, 項次編號, 序号, 项目序号, 项目, no, nr, number, #, id, ref",
    ),
    _field(
        "parent",
        "parent part number, parent number, parent item, parent part, parent assembly, parent, "
        "parent id, parent no, parent name, parent part no, "
        "assembly number, next assembly, übergeordnete baugruppe, assemblage parent, padre, "
        "父项, 父级, 所属装配代号, 所属装配",
    ),
    _field(
        "unit",
        "bom lines/product unit of measure, bom_line_ids/product_uom_id",
        "unit of measure, uom, um, u/m, component unit, component uom, unit, units, einheit, me, "
        "mengeneinheit, unité de mesure, unité, unidad de medida, unidad, 单位, base unit",
    ),
    _field("length", "length, cut length, länge, longueur, long, longitud, 长度"),
    _field(
        "material",
        "material, material name, sw-material, werkstoff, materialname, matière, matériau, "
        "nom du matériau, nombre del material, 材料, 材质, 材料名称",
    ),
    _field(
        "manufacturer", "manufacturer, mfr, mfg, maker, hersteller, fabricant, fabricante, 制造商"
    ),
    _field(
        "mass",
        "mass, unit mass, weight, unit weight, sw-mass, masse, gewicht, poids, masa, peso, "
        "质量, 重量, 单重",
        numeric=True,
    ),
    _field(
        "bought",
        "bought, make/buy, make or buy, procurement type, bom structure, stücklistenstruktur, "
        "structure de la nomenclature, estructura de lista de materiales, bom 表结构, source",
    ),
    _field("omit", "dnp, do not populate, do not place, exclude from bom, nicht bestücken"),
]

CONFIGURATION = re.compile(r".+/ ?(qty|menge|qt[eé]|cantidad|cant|数量)\.?", re.I)
"""How SolidWorks heads the quantities of one configuration: `Default/QTY.`"""
STRUCTURE = re.compile(
    r"bom[ _]?(structure|表结构)|stücklistenstruktur|structure de (la )?nomenclature"
    r"|estructura de (la )?(lista de materiales|ldm)",
    re.I,
)
MARKS = dict.fromkeys(
    ("reference", "referenz", "référence", "referencia", "参考件", "参考"), "Reference"
)
MARKS |= dict.fromkeys(("phantom", "fantôme", "fantasma", "ficticio", "虚拟件", "虚拟"), "Phantom")
BOUGHT = dict.fromkeys(("yes", "true", "buy", "b", "bought", "purchased", "purchase", "p"), True)
BOUGHT |= dict.fromkeys(("erworben", "gekauft", "acheté", "comprado", "外购件", "外购"), True)
BOUGHT |= dict.fromkeys(("no", "false", "make", "m", "made", "manufactured"), False)
NO = frozenset({"", "-", "no", "n", "false", "0", "nein", "non", "否"})
YES = frozenset({"x", "yes", "y", "true", "1", "ja", "oui", "sí", "si", "是", "✓"})

TREE_LINES = "│├└─┃┣┗━"
"""What a printed tree sets its names in with."""
SUB_ITEM = re.compile(r"(?<=\d)((-\d{1,4})+|[a-z])$", re.I)
"""What makes an item number of another: the `-2` of `1-2`, or the `a` of `1a`."""

VALUE = re.compile(r"val(ue|eur|or)?|wert|值|comment", re.I)
DESIGNATOR = re.compile(
    r"ref(erence)?s?|reference\(s\)|refdes|designators?|parts?|referenz|bezeichner|référence"
    r"|referencia|identificador|位号|指示符",
    re.I,
)
VARIANT = re.compile(
    r"\b(size|value|footprint|package|dia(meter)?|width|thickness|thread|config\w*|rev(ision)?"
    r"|standard|grade|finish|colou?r|dimensions?|type|größe|abmessung\w*|wert|gehäuse|durchmesser"
    r"|breite|dicke|norm|farbe|valeur|empreinte|boîtier|taille|diam\w*|largeur|épaisseur|valor"
    r"|huella|paquete|tamaño|medidas?|ancho|espesor)\b|规格|型号|尺寸|封装|软件包|^值$",
    re.I,
)
"""Headers of what tells apart two things of one name."""
CODE = re.compile(
    r"\b(mpn|sku|p/?n|ean|gtin|lcsc)\b|(bestell|artikel|sach|teile|zeichnungs)\W?(n[ru]|code)"
    r"|\b(order\w*|part|article|catalog\w*|cat|drawing|dwg|stock|supplier|vendor|mf[rg])"
    r"\W*(code|no|nr|num\w*|ref\w*|#)(?!\w)|réf\w*\W+(fourn|fabr)|订货号|货号",
    re.I,
)
"""Headers of what a thing is ordered by, which tells two of one name apart as well."""
OF_THE_LINE = re.compile(
    r"^(pos|item|line|no|nr|id|#)\W*$|pri[cx]|preis|precio|cost|kosten|total|sum|gesamt|note|comment"
    r"|remar|bemerk|nota|used|usage|where|purpose|location|assembly|assy|group|gruppe|date|status"
    r"|备注|价|[$€£¥]",
    re.I,
)
"""Headers of what may differ between two lines of the same thing."""
OF_ASSEMBLIES = re.compile(r"assembl|assy|\bsets?\b|modul|baugruppe|ensemble|conjunto|套", re.I)
COUNTING = re.compile(r"qty|qu[an]{2}t|qt[eé]|menge|anzahl|cantidad|amount|need|pieces|数量", re.I)
NOT_COUNTING = re.compile(
    r"pri[cx]|preis|precio|cost|total|stock|lager|order|bestell|pack|\bve\b|sold|have|mass|weight"
    r"|length|width|height|diam|size|rev|year|sheet|page|价|[$€£¥]",
    re.I,
)
REMARK = re.compile(r"note|comment|remar|link|supplier|vendor|bemerk|notiz|nota|备注", re.I)
NESTING = re.compile(r"dep|lev|tier|indent|hier|tiefe", re.I)
OPTIONAL = re.compile(r"option|alternat|substitut|obsolete|exclud|suppress|wahlweise|替代", re.I)
