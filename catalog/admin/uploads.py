"""The files of an import of tables, from the form to the preview and on to the confirmation."""

import base64

from django.core import signing
from django.core.exceptions import BadRequest
from django.http import HttpRequest
from django.utils.translation import gettext as _

from catalog.table_edits.editing import TablesRefused
from catalog.table_files.sheets import MAX_FILE_BYTES, TableFile

_SALT = "zone tables to import"


def posted_files(request: HttpRequest) -> list[TableFile]:
    uploads, text = request.FILES.getlist("files"), request.POST.get("text", "")
    if not uploads and not text.strip():
        raise TablesRefused([_("Collez un tableau ou choisissez un fichier.")])
    if sum(upload.size or 0 for upload in uploads) + len(text.encode()) > MAX_FILE_BYTES:
        raise TablesRefused([_("L’envoi dépasse %(limit)d Mo.") % {"limit": MAX_FILE_BYTES // 1_000_000}])
    files = [TableFile(upload.name or "", upload.read()) for upload in uploads]
    return [*files, TableFile("", text.encode())] if text.strip() else files


def carried(files: list[TableFile]) -> str:
    """The preview hands the files back with the confirmation, so no process has to keep them."""
    return signing.dumps([(name, base64.b64encode(data).decode()) for name, data in files], salt=_SALT, compress=True)


def carried_files(request: HttpRequest) -> list[TableFile]:
    try:
        pairs = signing.loads(request.POST.get("carried", ""), salt=_SALT)
    except signing.BadSignature as error:
        raise BadRequest("carried") from error
    return [TableFile(name, base64.b64decode(data)) for name, data in pairs]
