"""Finds what a sheet asks for beside its sizes and frames: textures, edges, written notes and the material."""

from collections.abc import Iterable, Sequence

from dimtol.geometry.surroundings import Surroundings
from dimtol.model.requirement import Requirement, RequirementKind, TitleBlock
from dimtol.model.sheet import Sheet, Text, Units
from dimtol.recognise.ledger import Ledger
from dimtol.recognise.textures.edge_finder import find_edges
from dimtol.recognise.textures.texture_finder import find_textures
from dimtol.recognise.title_block.title_finder import read_title_block
from dimtol.recognise.written_notes import find_written_notes


def find_requirements(
    sheet: Sheet, surroundings: Surroundings, units: Units, ledger: Ledger, in_frames: frozenset[Text]
) -> tuple[TitleBlock, list[Requirement]]:
    """Return the title block and the requirements, not yet numbered, and enter their texts in the ledger."""

    def untaken() -> Sequence[Text]:
        taken = ledger.taken
        return [text for text in sheet.texts if text not in taken]

    def taking(found: Iterable[tuple[Requirement, list[Text]]]) -> list[Requirement]:
        listed = list(found)
        ledger.take((text for _, texts in listed for text in texts), "part of a requirement")
        return [requirement for requirement, _ in listed]

    title_block, values = read_title_block(sheet, surroundings)
    ledger.take((text for value in values.values() for text in value.sources), "title block")
    # A general tolerance note can be a numbered note too, and can share a block with the general texture.
    unframed = [text for text in sheet.texts if text not in in_frames]
    found = taking(find_textures(unframed, ledger.taken, surroundings, units))
    found += taking(find_edges(untaken(), surroundings))
    found += taking(find_written_notes(unframed, surroundings))
    if material := values.get("material"):
        found.append(Requirement(RequirementKind.MATERIAL, material.text, material.location))
    return title_block, found
