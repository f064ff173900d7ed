from django.apps import AppConfig
from django.db.backends.signals import connection_created
from django.utils.translation import gettext_lazy as _


class CatalogConfig(AppConfig):
    name = "catalog"
    verbose_name = _("Tables du format")

    def ready(self) -> None:
        from catalog.definitions.version import watch_tables
        from catalog.exchange.encodings.damage import damage_findings
        from catalog.marc.validation.records import RECORD_CHECKS
        from catalog.support.write_lock import wait_attentively

        watch_tables()
        connection_created.connect(wait_attentively)
        # This check needs the decoders, which are in a layer above the validator.
        if damage_findings not in RECORD_CHECKS:
            RECORD_CHECKS.append(damage_findings)
