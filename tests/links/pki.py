"""Certificates for the tests."""

from datetime import UTC, datetime, timedelta
from functools import cache
from ipaddress import ip_address
from typing import NamedTuple

from cryptography import x509
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.asymmetric import rsa
from cryptography.hazmat.primitives.serialization import Encoding, NoEncryption, PrivateFormat


class Identity(NamedTuple):
    certificate: x509.Certificate
    key: rsa.RSAPrivateKey

    @property
    def pem(self):
        return self.certificate.public_bytes(Encoding.PEM).decode()

    @property
    def key_pem(self):
        return self.key.private_bytes(Encoding.PEM, PrivateFormat.PKCS8, NoEncryption()).decode()

    @property
    def as_client(self):
        return {"client_certificate": self.pem, "client_key": self.key_pem}

    def saved(self, folder):
        files = [folder / f"{self.certificate.serial_number}{end}.pem" for end in ("", "-key")]
        for file, text in zip(files, (self.pem, self.key_pem), strict=True):
            file.write_text(text)
        return [str(file) for file in files]


@cache
def identity(name, by=None, days=30):
    """One named `authority…` may issue others. All are for 127.0.0.1, and for no host name."""
    key, subject = rsa.generate_private_key(65537, 2048), x509.Name.from_rfc4514_string(f"CN={name}")
    issuer, signer = (identity(by).certificate.subject, identity(by).key) if by else (subject, key)
    names = [x509.UniformResourceIdentifier(f"urn:{name}"), x509.IPAddress(ip_address("127.0.0.1"))]
    until = datetime.now(UTC) + timedelta(days=days)
    builder = (
        x509.CertificateBuilder(issuer, subject, key.public_key(), x509.random_serial_number())
        .not_valid_before(until - timedelta(days=60))
        .not_valid_after(until)
        .add_extension(x509.BasicConstraints(name.startswith("authority"), None), critical=True)
        .add_extension(x509.SubjectAlternativeName(names), critical=False)
        .add_extension(x509.SubjectKeyIdentifier.from_public_key(key.public_key()), critical=False)
        .add_extension(x509.AuthorityKeyIdentifier.from_issuer_public_key(signer.public_key()), critical=False)
    )
    return Identity(builder.sign(signer, hashes.SHA256()), key)
