"""A workbook of shaft segments for the user to fill in."""

from collections.abc import Sequence
from io import BytesIO

from shaftline.core.sections.shaft import MAX_SEGMENTS, Segment
from shaftline.workflow.presentation.spreadsheets import add_sheet
from shaftline.workflow.presentation.table import Table
from shaftline.workflow.reading.forms import Form

_ALWAYS = ("length_mm", "aft_diameter_mm", "fore_diameter_mm", "bore_mm", "medium")
_FIELDS = Form(Segment).fields
_MEDIA = _FIELDS["medium"].type_.literals
_ADVICE = (
    "One row for each cylinder or cone, from the shaft's aft end forward.",
    "To work in another unit, change it in the header: Length [m], Length [in].",
    "Add any column listed above. Titles, notes, empty rows and a totals row do no harm.",
    "Save the workbook after editing: the stored results of formulas are what is read.",
)


def segment_template(segments: Sequence[Segment]) -> bytes:
    from openpyxl import Workbook
    from openpyxl.utils import get_column_letter
    from openpyxl.worksheet.datavalidation import DataValidation

    given = {key for segment in segments for key in segment.model_fields_set}
    keys = [key for key in Segment.model_fields if key in given or key in _ALWAYS]
    headers = [*(_FIELDS[key].title for key in keys), "Note"]
    rows = [[getattr(segment, key) for key in keys] for segment in segments]
    book = Workbook(write_only=True)
    page = add_sheet(book, Table("Segments", headers, rows))

    column = get_column_letter(keys.index("medium") + 1)
    media = DataValidation(type="list", formula1=f'"{",".join(_MEDIA)}"', showErrorMessage=True)
    media.add(f"{column}2:{column}{MAX_SEGMENTS + 1}")
    page.data_validations.append(media)

    notes = [*map(_note, Segment.model_fields), (), *(("", "", line) for line in _ADVICE)]
    add_sheet(book, Table("Notes", ("Column", "If left empty", "Meaning"), notes))
    file = BytesIO()
    book.save(file)
    return file.getvalue()


def _note(key: str) -> tuple[str, str, str]:
    field = Segment.model_fields[key]
    default = "required" if field.is_required() else "" if field.default is None else field.default
    meaning = f"What surrounds it: {', '.join(_MEDIA)}." if key == "medium" else field.description
    if default == "" and not meaning:
        default = "the shaft's"
    return _FIELDS[key].title, str(default), meaning or ""
