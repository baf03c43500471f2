"""The report's title block."""

from shaftline.core.sections.fields import Section


class Document(Section):
    """Text for the report's title block. It changes no result."""

    yard: str | None = None
    """Who builds the ship."""
    hull: str | None = None
    """The yard's number or name for the ship."""
    drawing: str | None = None
    """The number of this document, or of the drawing that it belongs to."""
    revision: str | None = None
    """The revision of that document."""
    prepared_by: str | None = None
    """The author, who is named above the room for a signature."""
    checked_by: str | None = None
    """The checker, who is named above the room for a signature."""
