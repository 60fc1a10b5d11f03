import secrets
from hashlib import sha256
from typing import Any

from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.contrib.auth.validators import UnicodeUsernameValidator
from django.core.exceptions import ValidationError
from django.db import models

from languages.phrasebook import say


class Role(models.TextChoices):
    """Each role can do all that those before it can."""

    VIEWER = "viewer", "Viewer: watches runs"
    OPERATOR = "operator", "Operator: also starts and controls runs, and injects faults"
    ENGINEER = "engineer", "Engineer: also uses the admin"


class User(AbstractBaseUser):
    username = models.CharField(max_length=150, unique=True, validators=[UnicodeUsernameValidator()])
    role = models.CharField(max_length=20, choices=Role, default=Role.VIEWER)
    is_active = models.BooleanField(
        "active", default=True, help_text="An inactive user's password and tokens are refused."
    )

    objects = BaseUserManager["User"]()

    USERNAME_FIELD = "username"

    class Meta:
        ordering = ["username"]

    def clean(self) -> None:
        super().clean()
        others = User.objects.filter(role=Role.ENGINEER, is_active=True).exclude(pk=self.pk)
        if self.pk and not self.is_staff and not others.exists():
            raise ValidationError(say("This is the only engineer. Without one, nobody could use the admin."))

    def has_role(self, role: Role) -> bool:
        return self.is_active and Role.values.index(self.role) >= Role.values.index(role)

    @property
    def is_staff(self) -> bool:
        return self.has_role(Role.ENGINEER)

    def has_perm(self, perm: str, obj: Any = None) -> bool:
        return self.is_staff

    def has_module_perms(self, app_label: str) -> bool:
        return self.is_staff

    def give_new_password(self) -> str:
        # No characters that look alike, and none that a double click would leave out.
        password = "".join(secrets.choice("abcdefghjkmnpqrstuvwxyzABCDEFGHJKLMNPQRSTUVWXYZ23456789") for _ in range(16))
        self.set_password(password)
        self.save()
        return password


class Token(models.Model):
    """Only the hash is stored. A token has 256 random bits, so a fast hash is enough."""

    user = models.ForeignKey(User, models.CASCADE, related_name="tokens")
    sha256 = models.CharField(max_length=64, unique=True, editable=False)
    ending = models.CharField(max_length=4, editable=False, help_text="Its last characters, to tell it from others.")
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        verbose_name = "API token"

    def __str__(self) -> str:
        return say(f"Token of {self.user} ending in {self.ending}")

    @staticmethod
    def issue(user: User) -> str:
        text = f"twin_{secrets.token_hex(32)}"
        Token.objects.create(user=user, sha256=_hash(text), ending=text[-4:])
        return text

    @staticmethod
    def revoke(text: str) -> bool:
        """Returns whether there was such a token."""
        return Token.objects.filter(sha256=_hash(text)).delete()[0] > 0

    @staticmethod
    def owner(text: str) -> User | None:
        return User.objects.filter(tokens__sha256=_hash(text), is_active=True).first()


class SecretKey(models.Model):
    """Signs the logins where `DATABASE_URL` is set, since the web processes then share no disk."""

    text = models.TextField()

    def __str__(self) -> str:
        return "Secret key"


def _hash(text: str) -> str:
    return sha256(text.encode(errors="replace")).hexdigest()
