"""ezdxf's drawing front end, mended where it draws a sheet wrongly, slowly or not at all."""

import math
from collections.abc import Iterable
from contextlib import nullcontext
from typing import Any, cast

from ezdxf.addons.drawing.config import Configuration
from ezdxf.addons.drawing.frontend import UniversalFrontend
from ezdxf.addons.drawing.properties import Properties
from ezdxf.document import Drawing
from ezdxf.layouts.layout import Layout
from ezdxf.math import Matrix44
from ezdxf.path import Path, from_vertices, make_path
from ezdxf.protocols import virtual_entities
from ezdxf.xclip import XClip

from dimtol.dxf.format_codes import mtext_lines, text_line
from dimtol.dxf.picture.hatch_pattern import hatched
from dimtol.dxf.picture.line_collector import Pipeline, PlainContext, from_above, outline_of
from dimtol.dxf.picture.picture_parts import Clipped, Figure, Ink, Part, Plot, TooLargeError
from dimtol.dxf.picture.rebuilt_entities import rebuilt_dimension, tolerance_frame
from dimtol.dxf.picture.typesetting import typeset
from dimtol.dxf.reading.text_entities import Anchor, set_lines
from dimtol.dxf.scene import DIMENSIONS, Scene
from dimtol.dxf.styles import OWN_LAYERS, Styles
from dimtol.dxf.tags import Fields
from dimtol.dxf.transform import Transform
from dimtol.model.location import bounds_of, overlap

RECORD_HANDLES = 0xD << 60
"""An entity that is drawn from its record has the record's position, plus this, for its handle."""

Entity = Any  # ezdxf's attributes are dynamic
_ALIGNED, _MIDDLE, _FIT = 3, 4, 5
_BACKWARD, _UPSIDE_DOWN = 2, 4
_POINTS_FOR_AN_ENTITY = 8  # what it costs in time, also where it draws nothing
_BACKGROUND = 1 | 2  # in a colour of its own, or in the window's
_VIEWPORT_OFF = 0x20000
_NOT_PART_OF_THE_SHEET = ("XLINE", "RAY", "LIGHT")


class Painter(UniversalFrontend):
    def __init__(self, document: Drawing, scene: Scene) -> None:
        self.document = document
        self.scene = scene
        self.styles = Styles(scene.index)
        self.out = Pipeline()
        self._layout = ""
        self._text_height = 1.0
        """For a text that has none, as in the dimension blocks of some converters."""
        self._plots: dict[str, Plot] = {}
        super().__init__(PlainContext(document, export_mode=True), cast(Any, self.out), Configuration(pdmode=0))
        self._dispatch |= {
            "INSERT": self._draw_insert,
            "LEADER": self._draw_leader,
            "TOLERANCE": self._draw_tolerance,
            **dict.fromkeys(DIMENSIONS, self._draw_dimension),
            **dict.fromkeys(_NOT_PART_OF_THE_SHEET, lambda entity, properties: None),
        }

    def paint(self, layout: Layout) -> Plot:
        if layout.name not in self._plots:
            viewports = [] if layout.is_modelspace else list(_windows_on_model(layout))
            model = self.paint(self.document.modelspace()) if viewports else Plot()
            self.pipeline = self.out = cast(Any, Pipeline())
            self._layout = layout.name
            for viewport in viewports:
                self._draw_viewport(viewport, model)
            order = dict(layout.get_redraw_order())
            entities = sorted(layout, key=lambda entity: _rank(entity, order)) if order else layout
            self.draw_entities(entity for entity in entities if entity.dxftype() != "VIEWPORT")
            self._plots[layout.name] = self.out.plot
        return self._plots[layout.name]

    def draw_entities(self, entities: Iterable[Entity], *, filter_func: object = None) -> None:
        for entity in entities:
            self.out.spend(_POINTS_FOR_AN_ENTITY)
            try:
                super().draw_entities([entity])
            except TooLargeError:
                raise
            except Exception:  # one odd entity must not cost the whole picture
                self.out.plot.left_out.append(entity.dxftype())

    def override_properties(self, entity: Entity, properties: Properties) -> None:
        """Shows what the reader reads, and what dimtol added."""
        layer, layers = properties.layer.strip().upper(), self.scene.layers
        hidden = layers.hides_block(layer) if entity.dxftype() == "INSERT" else layers.hides(layer)
        # A definition prints only when it is constant; otherwise the reference carries the value.
        is_blank = entity.dxftype() == "ATTDEF" and (entity.is_invisible or not entity.is_const)
        if is_blank or (hidden and layer not in OWN_LAYERS):
            properties.is_visible = False

    def draw_entity(self, entity: Entity, properties: Properties) -> None:
        self.out.layer = properties.layer.upper()
        if draw := self._dispatch.get(entity.dxftype()):
            draw(entity, properties)
            return
        count = len(self.out.plot.parts)
        self._draw_block(virtual_entities(entity), Matrix44(), properties)
        if count == len(self.out.plot.parts):
            self.out.plot.left_out.append(entity.dxftype())

    def draw_text_entity(self, entity: Entity, properties: Properties) -> None:
        dxf = entity.dxf
        if entity.dxftype() != "TEXT" and entity.has_embedded_mtext_entity:
            self.draw_mtext_entity(entity.virtual_mtext_entity(), properties)
            return
        height = abs(dxf.height) or self._text_height
        (run,) = text_line(dxf.text, self.styles.font(dxf.style), height, abs(dxf.width) or 1.0)
        point, second, rotation = dxf.insert, dxf.get("align_point", dxf.insert), dxf.rotation
        attachment = {3: 1, 2: 4}.get(dxf.valign, 7) + (dxf.halign if dxf.halign in (1, 2) else 0)
        if dxf.halign in (_ALIGNED, _FIT) and second != point and run.width:
            stretch = point.distance(second) / run.width
            fitted = {"height": height * stretch} if dxf.halign == _ALIGNED else {"width_factor": dxf.width * stretch}
            run, rotation, attachment = run._replace(**fitted), (second - point).angle_deg, 7
        elif dxf.halign or dxf.valign:
            point, attachment = second, 5 if dxf.halign == _MIDDLE else attachment
        flips = (-1 if dxf.text_generation_flag & flag else 1 for flag in (_BACKWARD, _UPSIDE_DOWN))
        place = Transform(yx=math.tan(math.radians(dxf.oblique))).then(
            Transform.placing((point.x, point.y), rotation, *flips).then(_plane(entity, point.z))
        )
        self.out.add(part.moved(place) for part in typeset([[run]], height, Anchor((0, 0), 0, attachment)))

    def draw_mtext_entity(self, entity: Entity, properties: Properties) -> None:
        dxf = entity.dxf
        height = abs(dxf.char_height) or self._text_height
        lines = mtext_lines(entity.text, self.styles.font(dxf.style), height, self.styles.width_factor(dxf.style))
        point, spacing = (dxf.insert.x, dxf.insert.y), dxf.line_spacing_factor or 1.0
        anchor = Anchor(point, entity.get_rotation(), dxf.attachment_point, dxf.get("width", 0.0), spacing)
        if dxf.get("bg_fill", 0) & _BACKGROUND:
            ground = set_lines(lines, height, anchor).box.corners(height * (dxf.box_fill_scale - 1) / 2)
            self.out.add([Figure.through(ground, Ink.MASK)])
        self.out.add(typeset(lines, height, anchor))

    def draw_hatch_pattern(self, polygon: Entity, paths: list[Path], properties: Properties) -> None:
        outline = outline_of(paths)
        if outline.points:
            part = hatched(outline, polygon.pattern.lines) if polygon.pattern else outline._replace(ink=Ink.TINT)
            self.out.spend(sum(len(family.points) for family in part.parts) if isinstance(part, Clipped) else 0)
            self.out.add([part.moved(_plane(polygon, polygon.dxf.elevation.z))])

    def draw_polyline_entity(self, entity: Entity, properties: Properties) -> None:
        """A line with a width is drawn as areas, which are never a tint or a mask."""
        properties.color = "#000000"
        parts = self.out.plot.parts
        start = len(parts)
        super().draw_polyline_entity(entity, properties)
        parts[start:] = [
            part._replace(ink=Ink.SOLID) if isinstance(part, Figure) and part.ink is Ink.AREA else part
            for part in parts[start:]
        ]

    def draw_wipeout_entity(self, entity: Entity, properties: Properties) -> None:
        self.out.add([Figure.through([(corner.x, corner.y) for corner in entity.boundary_path_wcs()], Ink.MASK)])

    def draw_image_entity(self, entity: Entity, properties: Properties) -> None:
        """Only its outline: no file that a drawing names is opened."""
        self.out.plot.left_out.append(entity.dxftype())
        self.out.draw_path(from_vertices(entity.boundary_path_wcs(), close=True), properties)

    def draw_ole2frame_entity(self, entity: Entity, properties: Properties) -> None:
        self.out.plot.left_out.append(entity.dxftype())
        if (box := entity.bbox()).has_data:
            self.out.draw_path(from_vertices(box.rect_vertices(), close=True), properties)

    def _draw_insert(self, insert: Entity, properties: Properties) -> None:
        """Moves the block's lines, where ezdxf copies and moves each entity: quicker, and right when stretched."""
        block = insert.block()
        if block is None or (block.block.is_xref and not len(block)):
            self.out.plot.left_out.append(insert.dxftype())
        clip = XClip(insert)
        outline = None
        if clip.has_clipping_path and clip.is_clipping_enabled and not clip.is_inverted_clip:
            outline = outline_of([from_vertices(clip.get_wcs_clipping_path().inner_polygon(), close=True)])
        with self.out.clipped(outline) if outline else nullcontext():
            for copy in insert.multi_insert() if insert.mcount > 1 else [insert]:
                self._draw_block(block or (), copy.matrix44(), properties)
                self._draw_block(copy.attribs, Matrix44(), properties)

    def _draw_block(self, block: Iterable[Entity], matrix: Matrix44, properties: Properties) -> None:
        self.ctx.push_state(properties)
        try:
            with self.out.inside(matrix, properties.layer):
                self.draw_entities(block)
        finally:
            self.ctx.pop_state()

    def _draw_dimension(self, dimension: Entity, properties: Properties) -> None:
        block = self.document.blocks.get(dimension.dxf.get("geometry", "").strip() or "*")
        if block is not None and len(block):
            tags = self.scene.index.tags(_record(dimension))
            self._text_height = self.styles.text_height(self.styles.dimension_style(tags, Fields.of(tags)))
            shift = dimension.ocs().to_wcs(dimension.dxf.get("insert", (0, 0, 0)))
            self._draw_block(block, Matrix44.translate(*shift), properties)
        else:
            self.out.add(rebuilt_dimension(self.scene, self.styles, _record(dimension), self._layout))

    def _draw_leader(self, leader: Entity, properties: Properties) -> None:
        if leader.dxf.dimstyle not in self.document.dimstyles:
            leader.dxf.dimstyle = "Standard"
        if len(leader.vertices) > 1:
            self._draw_block(leader.virtual_entities(), Matrix44(), properties)

    def _draw_tolerance(self, tolerance: Entity, properties: Properties) -> None:
        self.out.add(tolerance_frame(self.scene, self.styles, _record(tolerance)))

    def _draw_viewport(self, viewport: Entity, model: Plot) -> None:
        """From model space as it is already drawn, where ezdxf draws it again for each viewport."""
        outline = outline_of([make_path(viewport)])
        if not (viewport.is_top_view and outline.points and viewport.get_scale()):
            self.out.plot.left_out.append(viewport.dxftype())
            return
        transform, window = from_above(viewport.get_transformation_matrix()), bounds_of(outline.points)
        frozen = {name.upper() for name in viewport.frozen_layers}
        # With PSLTSCALE, dashes are as long on the paper as they are defined, at any scale of the view.
        paper_dashes = self.document.header.get("$PSLTSCALE", 1)
        shown = [
            _in_viewport(part, transform, paper_dashes)
            for part, layers in zip(model.parts, model.layers, strict=True)
            if not layers & frozen and overlap(bounds_of(map(transform.point, part.points)), window)
        ]
        self.out.spend(sum(len(part.points) for part in shown))
        if shown:
            self.out.add([Clipped(outline, shown)])
            self.out.plot.viewports.append((transform, window))


def _windows_on_model(layout: Layout) -> Iterable[Entity]:
    """The first viewport is the paper itself. Status and number are zero in a layout that was not the current one."""
    for position, viewport in enumerate(layout.query("VIEWPORT")):
        dxf = viewport.dxf
        same_scale = math.isclose(dxf.view_height, dxf.height, rel_tol=1e-3)
        is_paper = dxf.id == 1 or (same_scale and dxf.view_center_point.isclose(dxf.center))
        if (position or not (is_paper or dxf.id < 1)) and not dxf.flags & _VIEWPORT_OFF:
            yield viewport


def _in_viewport(part: Part, transform: Transform, paper_dashes: bool) -> Part:
    if paper_dashes and isinstance(part, Figure):
        return part.moved(transform)._replace(dashes=part.dashes)
    return part.moved(transform)


def _rank(entity: Entity, order: dict[str, str]) -> tuple[int, str]:
    handle = order.get(entity.dxf.handle, entity.dxf.handle)
    return len(handle), handle


def _record(entity: Entity) -> int:
    return int(entity.dxf.handle, 16) - RECORD_HANDLES


def _plane(entity: Entity, elevation: float) -> Transform:
    ocs = entity.ocs()
    return from_above(Matrix44.ucs(ocs.ux, ocs.uy, ocs.uz, ocs.uz * elevation))
