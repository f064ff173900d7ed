"""The site as a WSGI application, for a server other than `bordereau serve`. See docs/deployment.md."""

import os

from django.core.wsgi import get_wsgi_application

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "editor.settings")

application = get_wsgi_application()
