"""Has ezdxf break up the entities that mechanical drawings seldom hold: proxies, meshes, multilines and the like."""

import logging
from collections.abc import Iterator, Sequence
from typing import Any

from ezdxf import disassemble
from ezdxf.entities import factory
from ezdxf.lldxf.extendedtags import ExtendedTags
from ezdxf.lldxf.tagger import tag_compiler
from ezdxf.lldxf.tagwriter import TagCollector
from ezdxf.lldxf.types import DXFTag
from ezdxf.path import Command
from ezdxf.protocols import virtual_entities
from ezdxf.proxygraphic import ProxyGraphic

from dimtol.dxf.picture.picture_parts import Figure
from dimtol.dxf.tags import Tag

Entity = Any  # ezdxf's attributes are dynamic
_COMMANDS: dict[int, str] = {Command.MOVE_TO: "M", Command.LINE_TO: "L", Command.CURVE3_TO: "Q", Command.CURVE4_TO: "C"}

logging.getLogger("ezdxf").addHandler(logging.NullHandler())


def broken_up(records: Sequence[Sequence[Tag]]) -> Iterator[Figure | list[Tag]]:
    """The lines of an entity with its vertices, and the tags of its texts. Raises whatever ezdxf runs into."""
    entity, *followers = map(_loaded, records)
    for follower in followers:
        entity.link_entity(follower)
    figures = list(_figures(entity))
    yield from figures
    for part in () if figures else _pieces(entity):
        if part.dxftype() in ("TEXT", "MTEXT"):
            collector = TagCollector()
            part.export_dxf(collector)
            yield [(code, str(value)) for code, value in collector.tags]
        else:
            yield from _figures(part)


def _loaded(tags: Sequence[Tag]) -> Entity:
    # The compiler ends a point only at the tag after it.
    compiled = list(tag_compiler(DXFTag(*tag) for tag in [*tags, (0, "")] if tag[0] != 999))[:-1]
    return factory.load(ExtendedTags(compiled))


def _pieces(entity: Entity) -> list[Entity]:
    graphic = getattr(entity, "proxy_graphic", None)
    return list(ProxyGraphic(graphic).virtual_entities() if graphic else virtual_entities(entity))


def _figures(entity: Entity) -> Iterator[Figure]:
    primitive = disassemble.make_primitive(entity)
    if primitive.is_empty:
        return
    if (mesh := primitive.mesh) and not primitive.path:
        for face in mesh.faces_as_vertices():
            yield Figure.through([(vertex.x, vertex.y) for vertex in (*face, face[0])])
    elif path := primitive.path:
        commands = "M" + "".join(_COMMANDS[code] for code in path.command_codes())
        yield Figure(commands, [(vertex.x, vertex.y) for vertex in path.control_vertices()])
