"""Certificates and keys, as PEM text."""

from cryptography import x509
from cryptography.exceptions import UnsupportedAlgorithm
from cryptography.hazmat.primitives.asymmetric.types import PrivateKeyTypes
from cryptography.hazmat.primitives.serialization import Encoding, load_pem_private_key


def certificates_in(pem: str) -> list[x509.Certificate]:
    """None at all if one is spoilt."""
    try:
        return x509.load_pem_x509_certificates(pem.encode())
    except (ValueError, x509.InvalidVersion):
        return []


def key_in(pem: str) -> PrivateKeyTypes | None:
    try:
        # The check is for a key from a stranger, and would hold up every link for a twentieth of a second.
        return load_pem_private_key(pem.encode(), None, unsafe_skip_rsa_key_validation=True)
    except (ValueError, TypeError, UnsupportedAlgorithm):
        return None


def as_pem(content: bytes) -> str:
    """A file's text. OPC UA servers hand their certificates out as DER."""
    try:
        return x509.load_der_x509_certificate(content).public_bytes(Encoding.PEM).decode()
    except (ValueError, x509.InvalidVersion):
        return content.decode("ascii", "ignore")
