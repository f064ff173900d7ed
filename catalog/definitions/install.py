"""Brings the shipped tables into the database."""

from django.db import transaction

from catalog.definitions.shipped import shipped_definitions
from catalog.definitions.store import model_for, save_tables
from catalog.definitions.version import one_edit
from catalog.models import Code, CodeList, DocumentType, Format, RecordType


def install_shipped() -> None:
    with transaction.atomic(), one_edit():
        for definitions in shipped_definitions().values():
            for code_list in definitions.code_lists.values():
                if not CodeList.objects.filter(name=code_list.name).exists():
                    model_for(CodeList, code_list).save()
                    Code.objects.bulk_create(
                        model_for(Code, row, code_list_id=code_list.name, order=order)
                        for order, row in enumerate(code_list.codes)
                    )
            if not Format.objects.filter(code=definitions.code).exists():
                model_for(Format, definitions).save()
                for order, row in enumerate(definitions.document_types):
                    model_for(DocumentType, row, format_id=definitions.code, order=order).save()
                for order, row in enumerate(definitions.record_types):
                    model_for(RecordType, row, format_id=definitions.code, order=order).save()
                save_tables(definitions.code, list(definitions.zones.values()))
