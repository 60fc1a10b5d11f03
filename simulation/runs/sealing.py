"""Encrypts a link's password and certificates, with a key that is never in the database."""

from base64 import urlsafe_b64encode
from functools import cache
from hashlib import scrypt

from cryptography.fernet import Fernet, InvalidToken
from django.conf import settings

from stations.spec.problems import refusal


def sealed(text: str) -> str:
    return _cipher(settings.LINK_KEY).encrypt(text.encode()).decode()


def unsealed(name: str, token: str) -> str:
    try:
        return _cipher(settings.LINK_KEY).decrypt(token).decode()
    except InvalidToken:
        raise refusal(name, "was stored with another key. Give it again, or set the same TWIN_LINK_KEY") from None


@cache
def _cipher(key: str) -> Fernet:
    # Stretched, since somebody may have chosen it by hand.
    return Fernet(urlsafe_b64encode(scrypt(key.encode(), salt=b"station-twin links", n=2**14, r=8, p=1, dklen=32)))
