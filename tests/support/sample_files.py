"""Small findings and receipts tables, and the ways in which people save them."""

import csv
import io
import zipfile
from collections.abc import Iterable, Sequence

import openpyxl

FINDINGS = """\
unit,serial,item,zone,x_mm,y_mm,length_mm,width_mm,spacing_mm,nd_visible,note
1-3,,ok,,,,,,,,
4,SN0004,1,A,0.2,0.3,,,6,,
4,SN0004,1,A,0.15,0.15,,,6,,
5,,3,A,,,2.5,0.04,,,fibre under the polariser
6,,7,AA,,,,,,no,
7,,12,AA,,,,,,,row 17 missing
8-32,,ok,,,,,,,,
"""

RECEIPTS = """\
supplier,model,lot_no,size,received,po
Gi Far,GFC2004J-YPOE-JP08,000123,252,2026-11-03,PO-88
許功蓋商會,GFE128064E-YPOF-05,22E1,12500,2026-11-24,PO-89
"""


def split(text: str) -> list[list[str]]:
    return list(csv.reader(io.StringIO(text)))


def as_text(rows: Iterable[Sequence[object]], delimiter: str = ",") -> str:
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows(rows)
    return text.getvalue()


def as_workbook(rows: Iterable[Sequence[object]]) -> bytes:
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append([None if cell == "" else cell for cell in row])
    packed = io.BytesIO()
    book.save(packed)
    return packed.getvalue()


def sheet_members(rows: str, strings: str = "", styles: str = "", book: str = "") -> dict[str, str]:
    """The least that a workbook holds, around some XML."""
    return {
        "xl/worksheets/sheet1.xml": f"<worksheet><sheetData>{rows}</sheetData></worksheet>",
        "xl/sharedStrings.xml": f"<sst>{strings}</sst>",
        "xl/styles.xml": f"<styleSheet>{styles}</styleSheet>",
        "xl/workbook.xml": f'<workbook>{book}<sheets><sheet r:id="a"/></sheets></workbook>',
        "xl/_rels/workbook.xml.rels": '<Relationship Id="a" Target="worksheets/sheet1.xml"/>',
    }


def sheet_row(cells: Iterable[str]) -> str:
    """Text becomes an inline string; a cell that is XML already stays as it is."""
    inline = '<c t="inlineStr"><is><t>{}</t></is></c>'
    return "<row>" + "".join(c if c[:2] == "<c" else inline.format(c) for c in cells) + "</row>"


# As Excel writes it on a Mac: dates from 1904, a second workbookPr, rich text with a phonetic
# guide, a number whose format supplies the zeros, and a formula's stored result.
EXCEL_MEMBERS = sheet_members(
    sheet_row(["supplier", "model", "lot_no", "size", "received"])
    + sheet_row(
        [
            '<c r="A2" t="s"><v>0</v></c>',
            "GFC2004J-YPOE-JP08",
            '<c r="C2" s="1"><v>123</v></c>',
            '<c r="D2"><f>2.52*100</f><v>252.00000000000003</v></c>',
            '<c r="E2" s="2"><v>44867.5</v></c>',
        ]
    ),
    "<si><r><t>Gi_x000D_\n</t></r><r><t>Far</t></r><rPh><t>ji</t></rPh></si>",
    '<numFmt numFmtId="164" formatCode="000000"/><numFmt numFmtId="165" formatCode="e/m/d"/>'
    '<cellXfs><xf numFmtId="0"/><xf numFmtId="164"/><xf numFmtId="165"/></cellXfs>',
    '<workbookPr date1904="1"/><ext><x15:workbookPr chartTrackingRefBase="1"/></ext>',
)


def pack(members: dict[str, str]) -> bytes:
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, text in members.items():
            archive.writestr(name, text)
    return packed.getvalue()
