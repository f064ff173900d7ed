"""The admin site's pages for the tables of the formats. Importing a module registers its pages."""

from django.contrib import admin
from django.utils.translation import gettext_lazy as _

from catalog.admin import code_lists, disagreements, formats, log, zones  # noqa: F401

admin.site.site_title = admin.site.site_header = admin.site.index_title = _("Administration")
