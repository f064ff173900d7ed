from datetime import UTC, datetime

from django.utils import timezone
from django.utils.translation import gettext as _


def parse_moment(text: str) -> datetime:
    """Read an ISO 8601 date or time, in the site's time zone unless it gives its own. Raises `ValueError`."""
    try:
        moment = datetime.fromisoformat(text.strip())
        return (moment if moment.tzinfo else timezone.make_aware(moment)).astimezone(UTC)
    except (ValueError, OverflowError):
        raise ValueError(_("Écrivez la date ainsi : 2026-03-01, ou 2026-03-01T18:30:00Z.")) from None
