"""Draws the samples into FOLDER, and their revision B into FOLDER-b: `python -m samples.draw [FOLDER]`."""

import sys
from pathlib import Path

import ezdxf

from . import assembly, housing, shaft

# No time stamps or random identifiers, so that an unchanged script writes unchanged files.
ezdxf.options.write_fixed_meta_data_for_testing = True  # type: ignore[attr-defined]

first = (Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parent.parent).resolve()
for folder, revised in ((first, False), (first.with_name(f"{first.name}-b"), True)):
    folder.mkdir(parents=True, exist_ok=True)
    documents = {"assembly": assembly.draw(), "housing": housing.draw(revised), "shaft": shaft.draw(revised)}
    for name, document in documents.items():
        for entity_type in sorted(document.entitydb.dxf_types_in_use()):  # Saving would add them in a set's order.
            document.classes.add_class(entity_type)
        document.saveas(folder / f"{name}.dxf")
