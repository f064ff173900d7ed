"""Reading the draft that a request names. Django would take longer to write these queries than to run them."""

from uuid import UUID

from django.contrib.auth.models import User
from django.db import connection
from django.http import Http404

from catalog.models import Draft, Record


def own_draft(pk: UUID, owner: User, *, lock: bool = False) -> Draft:
    ending = "FOR UPDATE" if lock and connection.features.has_select_for_update else ""
    query = f"SELECT * FROM catalog_draft WHERE id = %s AND owner_id = %s {ending}"
    for draft in Draft.objects.raw(query, [pk.hex, owner.pk]):
        draft.owner = owner
        for record in Record.objects.raw("SELECT * FROM catalog_record WHERE id = %s", [draft.record_id]):
            draft.record = record
        return draft
    raise Http404
