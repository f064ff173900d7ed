import hashlib
import secrets
from datetime import timedelta

from django.conf import settings
from django.contrib.auth.models import User
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

# Noting every use would make each read a write.
USE_NOTED_EVERY = timedelta(hours=1)


class ApiToken(models.Model):
    """Lets a script act as its owner. Only a digest of the secret is kept."""

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="api_tokens")
    name = models.CharField(_("Nom du jeton"), max_length=100)
    digest = models.CharField(max_length=64, unique=True)
    created_at = models.DateTimeField(default=timezone.now)
    used_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        verbose_name = _("jeton d’API")
        verbose_name_plural = _("jetons d’API")

    def __str__(self) -> str:
        return self.name

    @classmethod
    def issue(cls, user: User, name: str) -> str:
        """Returns the secret, which cannot be had again."""
        secret = f"bordereau_{secrets.token_urlsafe(32)}"
        cls.objects.create(user=user, name=name, digest=_digest(secret))
        return secret

    @classmethod
    def bearer_of(cls, secret: str) -> User | None:
        token = cls.objects.select_related("user").filter(digest=_digest(secret), user__is_active=True).first()
        if token is None:
            return None
        now = timezone.now()
        if token.used_at is None or now - token.used_at > USE_NOTED_EVERY:
            cls.objects.filter(pk=token.pk).update(used_at=now)
        return token.user


def _digest(secret: str) -> str:
    return hashlib.sha256(secret.encode()).hexdigest()
