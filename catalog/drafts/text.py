"""Text mode: the same sheet, one zone a line."""

from catalog.drafts.editing import Editing
from catalog.exchange.text.lines import ParsedText, TextError, parse_record, record_text


def text_of(editing: Editing) -> str:
    unread = editing.unread_text
    return record_text(editing.sheet.marc) if unread is None else unread


def read_text(editing: Editing, text: str) -> ParsedText:
    return parse_record(text, family=editing.sheet.family, fallback_guide=editing.sheet.guide)


def is_current(editing: Editing, text: str) -> bool:
    """Whether this text, however it is spelt, is what the draft holds."""
    try:
        return text == editing.unread_text or read_text(editing, text).record == editing.sheet.marc
    except TextError:
        return False


def set_text(editing: Editing, text: str) -> None:
    """Replace the sheet with this text. Text that cannot be read yet is kept beside the sheet, which stays."""
    try:
        parsed = read_text(editing, text)
    except TextError:
        editing.unread_text = text
    else:
        editing.unread_text = None
        editing.sheet = editing.sheet.holding(parsed.record, editing.keys)
        editing.notices += parsed.warnings


def text_error(editing: Editing) -> TextError | None:
    try:
        if (unread := editing.unread_text) is not None:
            read_text(editing, unread)
    except TextError as error:
        return error
    return None
