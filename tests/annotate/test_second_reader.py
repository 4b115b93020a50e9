"""ACadSharp, which shares no code with ezdxf, reads the copies as well."""

import pytest
from annotating import annotate, opened, with_dimension
from drafting import add_dimension, add_note, saved

native = pytest.importorskip("acadsharp.native")
NOT_LISTED = ("VIEWPORT", "ATTRIB", "SEQEND")  # ACadSharp puts these into a layout, and ezdxf does not
READ = ["System.String", "ACadSharp.IO.DxfReaderConfiguration", "ACadSharp.IO.NotificationEventHandler"]


def read_strictly(data, path):
    path.write_bytes(data)
    readers = native.load().ACadSharp.IO
    options = readers.DxfReaderConfiguration()
    options.Failsafe = False
    return readers.DxfReader.Read(str(path), options, None, signature=READ)


def crowded(version):
    doc = with_dimension("<> H7", 80, version)
    add_note(doc.modelspace(), "ISO 2768-m")
    for x in range(-100, 200, 12):
        doc.modelspace().add_line((x, -30), (x, 80))
    add_dimension(doc.paperspace(), 45)
    doc.blocks.new("TITLE").add_attdef("NAME")
    doc.paperspace().add_blockref("TITLE", (200, 0)).add_attrib("NAME", "Bush", (200, 0))
    return doc


@pytest.mark.parametrize("version", ["R2000", "R2004", "R2018"])
def test_both_readers_find_each_entity_on_the_same_layout(version, tmp_path):
    copy = annotate(saved(crowded(version)), fits_table=True, general=True, balloons=True, markup=True).data
    theirs, ours = read_strictly(copy, tmp_path / "copy.dxf"), opened(copy)
    for block, layout in ((theirs.ModelSpace, ours.modelspace()), (theirs.PaperSpace, ours.paperspace())):
        found = {f"{entity.Handle:X}" for entity in block.Entities if entity.ObjectName not in NOT_LISTED}
        assert found == {entity.dxf.handle for entity in layout}


def test_it_finds_the_values_their_mask_and_the_draw_order(tmp_path):
    model = read_strictly(annotate(saved(crowded("R2018"))).data, tmp_path / "copy.dxf").ModelSpace
    (dimension,) = (entity for entity in model.Entities if entity.ObjectName == "DIMENSION")
    (text,) = (entity for entity in dimension.Block.Entities if entity.ObjectName == "MTEXT")
    assert ("+0.030" in dimension.Text, "+0.030" in text.Value, text.BackgroundScale) == (True, True, 1.05)
    assert [sorter.Entity.Handle for sorter in model.SortEntitiesTable] == [dimension.Handle]
