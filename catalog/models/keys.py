"""Text from a record in a form that every database can hold and index."""

import hashlib
import re

# PostgreSQL refuses an index entry of more than about 2,700 bytes, and a character takes up to four.
KEY_LENGTH = 200
_UNSTORABLE = re.compile("[\x00\ud800-\udfff]")


def key(text: str | None) -> str:
    """A 001 or an authority number as its column holds it: itself if it fits, else its start and a digest of all."""
    if not text or (len(text) <= KEY_LENGTH and (text.isprintable() or not _UNSTORABLE.search(text))):
        return text or ""
    digest = hashlib.sha256(text.encode("utf-8", "surrogatepass")).hexdigest()[:32]
    return f"{storable(text, KEY_LENGTH)}…{digest}"


def storable(text: str, length: int) -> str:
    return text[:length] if text.isprintable() else _UNSTORABLE.sub("\ufffd", text[:length])
