"""Generated drawings of every version, in both spaces and any order, with any overlay."""

from annotating import annotate, opened, sound_copy
from drafting import add_dimension, add_note, new_drawing, saved
from hypothesis import HealthCheck, given, seed, settings
from hypothesis import strategies as st

from dimtol.dxf.editing.structure import FOLLOWERS
from dimtol.dxf.records import RecordIndex
from dimtol.model.edits import Style


def block_with_attribute(layout, at):
    layout.add_blockref("TAG", at).add_attrib("SIZE", "%%c12 F8", at, {"height": 3.5})


def ruling(layout, at):
    for x in range(-40, 120, 14):
        layout.add_line((at[0] + x, -50), (at[0] + x, 400))


def note(layout, at):
    text = "%%c25 H7/g6"
    return (
        add_note(layout, text, at)
        if layout.doc.dxfversion > "AC1009"
        else layout.add_text(text, height=3.5).set_placement(at)
    )


ENTITIES = {
    "class": lambda layout, at: add_dimension(layout, 80, "%%c<> H7", at),
    "free size": lambda layout, at: add_dimension(layout, 30, "<>", at, angle=90),
    "wrong numbers": lambda layout, at: add_dimension(layout, 60, "<> h9 (0/-0.046)", at),
    "text": lambda layout, at: layout.add_text("%%c40 k6", height=3.5).set_placement(at),
    "general note": lambda layout, at: layout.add_text("ISO 2768-m", height=3.5).set_placement(at),
    "polyline": lambda layout, at: layout.add_polyline2d([at, (at[0] + 50, at[1] + 20), (at[0], at[1] + 20)]),
    "attribute": block_with_attribute,
    "ruling": ruling,
    "note": note,
}
PLACED = st.tuples(st.sampled_from(list(ENTITIES)), st.integers(0, 2))
FLAGS = dict.fromkeys(("fits_table", "general", "balloons", "markup", "mask"), st.booleans())


def shuffled(data, random):
    """With the entities of model space and of paper space mixed, each with its followers."""
    index = RecordIndex(data)
    section, entities = index.sections["ENTITIES"], []
    for record in section:
        entities.append((entities.pop() if index.types[record] in FOLLOWERS else b"") + index.raw(record))
    random.shuffle(entities)
    return b"".join([data[: index.span(section.start)[0]], *entities, data[index.span(section.stop)[0] :]])


def layouts_of(data):
    return {entity.dxf.handle: layout.name for layout in opened(data).layouts for entity in layout}


@seed(286)
@settings(max_examples=40, deadline=None, database=None, suppress_health_check=list(HealthCheck))
@given(
    st.sampled_from(["R12", "R2000", "R2004", "R2007", "R2010", "R2013", "R2018"]),
    st.lists(PLACED, max_size=7),
    st.integers(0, 2),
    st.fixed_dictionaries({"style": st.sampled_from(Style), **FLAGS}),
    st.randoms(use_true_random=False),
)
def test_copy_loads_strictly_with_each_entity_on_its_layout_and_can_be_undone(version, placed, space, options, random):
    doc = new_drawing(version)
    doc.blocks.new("TAG").add_attdef("SIZE")
    layouts = [doc.modelspace(), doc.paperspace(), doc.paperspace() if version == "R12" else doc.layouts.new("Second")]
    for row, (name, number) in enumerate([("class", space), *placed]):
        ENTITIES[name](layouts[number], (0, 45 * row))
    original = shuffled(saved(doc), random)
    copy = sound_copy(original, **options)
    before, after = layouts_of(original), layouts_of(copy)
    assert before.items() <= after.items()
    if options["balloons"]:
        sized = {layouts[number].name for name, number in [("class", space), *placed] if name == "class"}
        balloons = opened(copy).query("CIRCLE[layer=='DIMTOL_BALLOONS']")
        assert sized <= {after[balloon.dxf.handle] for balloon in balloons} <= set(before.values())
    assert annotate(annotate(copy, remove=True).data, **options).data == copy
