from django.contrib import admin
from django.contrib.auth.decorators import login_not_required
from django.urls import include, path
from django.views.generic import RedirectView

from editor.health import health
from editor.home import home
from editor.running import page as work_page
from editor.sru.views import sru

handler400 = "editor.errors.bad_request"
handler404 = "editor.errors.not_found"
handler500 = "editor.errors.server_error"

urlpatterns = [
    path("", home, name="home"),
    path("accounts/", include("editor.accounts.urls")),
    path("admin/login/", login_not_required(RedirectView.as_view(pattern_name="login", query_string=True))),
    path("admin/work/", work_page.overview, name="work"),
    path("admin/work/retry/", work_page.retry, name="work-retry"),
    path("admin/", admin.site.urls),
    path("quality/", include("editor.quality.urls")),
    path("duplicates/", include("editor.duplicates.urls")),
    path("reference/", include("editor.reference.urls")),
    path("help/", include("editor.help")),
    path("bnf/", include("editor.bnf.urls")),
    path("", include("editor.worksheet.urls")),
    path("", include("editor.records.urls")),
    path("api/", include("editor.api.urls")),
    path("", include("editor.lists.urls")),
    path("", include("editor.exports.urls")),
    path("batches/", include("editor.batches.urls")),
    path("imports/", include("editor.imports.urls")),
    path("sru", sru, name="sru"),
    path("sru/authorities", sru, {"authorities": True}, name="sru-authorities"),
    path("healthz", health, name="health"),
]
