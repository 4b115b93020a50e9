"""The library writes no proxies into a DWG, so these tests hand the converter a document that has them."""

import math
import struct

import ezdxf
import pytest
from drafting import check, sheet_of
from dwg.writing import made, runtime, text, write_dwg, xyz  # noqa: F401
from running import in_empty_folder, put  # noqa: F401

from dimtol.dwg import stand_ins
from dimtol.dwg.conversion import to_dxf
from dimtol.dwg.converter import complete_dxf
from dimtol.dwg.inventor import Reference, read_reference


class Drawing:
    def __init__(self, library):
        self.library = library
        self.entities = library.ACadSharp.Entities
        self.document = library.ACadSharp.CadDocument()

    def at(self, *coordinates):
        return xyz(self.library, *coordinates)

    def block(self, name, *entities):
        block = self.library.ACadSharp.Tables.BlockRecord(name)
        for entity in entities:
            block.Entities.Add(entity)
        self.document.BlockRecords.Add(block)
        return block

    def graphic(self, kind, **properties):
        return made(getattr(self.entities.ProxyGraphics, f"Proxy{kind}"), **properties)

    def words(self, words, x, font="isocp.shx"):
        return self.graphic(
            "Text2", Text=words, StartPoint=self.at(x, 1.5), TextDirection=self.at(1, 0), Height=3.5, FontFilename=font
        )

    def lines(self, *points):
        polyline = self.graphic("Polyline")
        for point in points:
            polyline.Points.Add(self.at(*point))
        return polyline

    def proxy(self, *graphics, name="ACMFCFRAME", owner=None):
        dxf_class = made(self.library.ACadSharp.Classes.DxfClass, DxfName=name, CppClassName="AcmSymbol")
        proxy = made(self.entities.ProxyEntity, DxfClass=dxf_class)
        for graphic in graphics:
            proxy.ProxyGeometries.Add(graphic)
        (owner or self.document).Entities.Add(proxy)
        return proxy

    def converted(self):
        return complete_dxf(self.library, self.document, put("a.dwg", b""), set())


@pytest.fixture
def drawing(runtime):  # noqa: F811
    return Drawing(runtime)


def unread(dxf):
    return [(what, location.handles[-1]) for what, location in sheet_of(dxf).opaque]


def test_a_table_is_put_back_under_its_own_handle(drawing):
    table = drawing.entities.TableEntity(drawing.block("*T1", text(drawing.library, "Ø20 H7", 10, 0)))
    table.InsertPoint, table.HorizontalDirection = drawing.at(100, 50), drawing.at(0, 1)
    drawing.document.Entities.Add(table)
    dxf = to_dxf(write_dwg(drawing.library, drawing.document, "a.dwg").read_bytes())
    (cell,) = sheet_of(dxf).texts
    assert (cell.text, cell.location.handles[-1], cell.location.rotation) == ("Ø20 H7", f"{table.Handle:X}", 90)
    assert 95 < cell.location.x < 100 < cell.location.y + 40 < 115
    assert (cell.in_table, unread(dxf)) == (True, [])


def test_a_frame_is_read_from_a_proxys_graphics(drawing):
    matrix = drawing.library.CSMath.Matrix4.Identity
    matrix.M03, matrix.M13 = 200.0, 100.0
    proxy = drawing.proxy(
        drawing.graphic("PushModelTransform", TransformationMatrix=matrix),
        drawing.lines((0, 0), (22, 0), (22, 7), (0, 7), (0, 0)),
        drawing.lines((7, 0), (7, 7)),
        drawing.words("c", 1.5, "amgdt.shx"),
        drawing.words("0.05", 9),
    )
    dxf = drawing.converted()
    (frame,) = check(dxf).characteristics
    assert frame.text == "⏥|0.05"
    assert f"{proxy.Handle:X}" in frame.location.handles
    assert (frame.location.x, frame.location.y) == pytest.approx((211, 103.5))
    assert unread(dxf) == []
    assert not ezdxf.readfile(put("a.dxf", dxf)).audit().errors


def test_a_proxys_arcs_keep_their_side(drawing):
    at, round_one = drawing.at, {"Center": drawing.at(5, 5), "Radius": 2.0}
    drawing.proxy(
        drawing.graphic("Circle", **round_one),
        drawing.graphic(
            "CircularArc", Normal=at(0, 0, -1), StartVectorDirection=at(0, 1), SweepAngle=math.pi / 2, **round_one
        ),
        drawing.graphic("CircularArc3Pt", Point1=at(3, 5), Point2=at(5, 7), Point3=at(7, 5)),
    )
    (block,) = (block for block in ezdxf.readfile(put("a.dxf", drawing.converted())).blocks if "PROXY_" in block.name)
    assert [(*curve.dxf.center.vec2, curve.dxf.radius) for curve in block.query("CIRCLE ARC")] == [(5, 5, 2)] * 3
    assert [(arc.dxf.start_angle, arc.dxf.end_angle) for arc in block.query("ARC")] == [(0, 90), (0, 180)]


def test_a_proxy_that_shows_no_text_of_its_own_is_reported_where_it_prints(drawing):
    bare = drawing.proxy()
    strokes = drawing.proxy(drawing.lines((0, 0), (1, 1)))
    box = drawing.proxy(drawing.words("AcmSymbol (Mechanical)", 0))
    drawing.proxy(owner=drawing.block("never inserted"))
    drawing.proxy().Layer = made(
        drawing.library.ACadSharp.Tables.Layer, "frozen", Flags=drawing.library.ACadSharp.Tables.LayerFlags.Frozen
    )
    drawing.document.Entities.Add(drawing.entities.Solid3D())
    dxf = drawing.converted()
    assert sorted(unread(dxf)) == [
        ("DWG object of the type ACMFCFRAME", f"{item.Handle:X}") for item in (bare, strokes, box)
    ]
    assert "unreadable-object" in [finding.rule for finding in check(dxf).findings]


def test_inventors_blocks_go_onto_their_sheet_or_are_reported(drawing, monkeypatch):
    paper = drawing.document.PaperSpace
    viewport = made(drawing.entities.Viewport, Center=drawing.at(100, 100), Height=80.0, ViewHeight=40.0)
    viewport.ViewCenter = drawing.library.CSMath.XY(-1000.0, -1000.0)
    paper.Entities.Add(viewport)
    size, view = (drawing.block(name, text(drawing.library, name[1:])) for name in ("*I1", "*I2"))
    on_sheet, in_model, unknown = (
        drawing.proxy(name="ACIDBLOCKREFERENCE", owner=owner) for owner in (paper, None, paper)
    )
    references = {
        on_sheet.Handle: Reference(size.Handle, 0j, (1, 1), 0, None),
        in_model.Handle: Reference(view.Handle, -990 - 1000j, (1, 1), 0, viewport.Handle),
    }
    monkeypatch.setattr(stand_ins, "read_references", lambda *_: references)
    dxf = drawing.converted()
    inserts = ezdxf.readfile(put("a.dxf", dxf)).paperspace().query("INSERT")
    placed = {item.dxf.name: (*item.dxf.insert.vec2, item.dxf.xscale) for item in inserts}
    assert (placed["*I1"], placed["*I2"]) == ((0, 0, 1), (120, 100, 2))
    assert unread(dxf) == [("object of Inventor's own DWG", f"{unknown.Handle:X}")]


def inventors_bits(normal="10 10 01"):
    """A reference at (12.5, 0), twice as large, to the block 25F, shown by the viewport 25D."""
    x, scale = ("".join(f"{byte:08b}" for byte in struct.pack("<d", number)) for number in (12.5, 2))
    common = f"01 00010000  00000001 {0x62:08b}  10  0  10  10  1 0  11  01  00 00 00 00000000 000  10  00011101"
    handles = f"0101 0001 {0x10:08b}  0101 0010 {0x25F:016b}  0100 0010 {0x25D:016b}"
    bits = f"{common}  00{x} 10 10  10{scale}  10  {normal}  0  0 {handles}".replace(" ", "")
    bits += "0" * (-len(bits) % 8)
    return int(bits, 2).to_bytes(len(bits) // 8)


def test_the_bits_of_inventors_reference():
    assert read_reference(inventors_bits(), b"AC1032", {0x25F}, {0x25D}) == Reference(0x25F, 12.5, (2, 2), 0, 0x25D)


@pytest.mark.parametrize(
    ("raw", "blocks"),
    [(inventors_bits("01 10 10"), {0x25F}), (inventors_bits(), {0x25F, 0x10}), (inventors_bits()[:12], {0x25F})],
    ids=["tilted", "two blocks", "cut"],
)
def test_a_reference_that_is_not_plain_is_not_guessed(raw, blocks):
    with pytest.raises(ValueError, match=r"plain|end"):
        read_reference(raw, b"AC1032", blocks, ())
