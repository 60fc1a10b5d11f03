"""Signs and encrypts an OPC UA connection, once the server has shown a certificate that is trusted."""

import ipaddress
from collections.abc import Sequence
from contextlib import suppress
from datetime import UTC, datetime

from asyncua import ua
from asyncua.client.client import Client
from asyncua.crypto import security_policies as policies
from asyncua.crypto.uacrypto import x509_from_der
from cryptography import x509
from cryptography.exceptions import InvalidSignature, UnsupportedAlgorithm

from simulation.links.certificates import certificates_in, key_in
from simulation.links.samples import LinkError
from simulation.links.spec import Connection

# The best first. The standard has withdrawn the older ones.
POLICIES = (
    policies.SecurityPolicyAes256Sha256RsaPss,
    policies.SecurityPolicyBasic256Sha256,
    policies.SecurityPolicyAes128Sha256RsaOaep,
)
SEALED = ua.MessageSecurityMode.SignAndEncrypt


async def secure(client: Client, spec: Connection) -> None:
    """Never falls back on less than was asked for."""
    endpoints, address = await client.connect_and_get_server_endpoints(), spec.address
    if not spec.trusted_certificate:
        if all(each.SecurityMode != ua.MessageSecurityMode.None_ for each in endpoints):
            raise LinkError(f"{address.place} takes only secure connections; give the certificates")
        return
    offers = {each.SecurityPolicyUri: each for each in endpoints if each.SecurityMode == SEALED}
    if (policy := next((policy for policy in POLICIES if policy.URI in offers), None)) is None:
        raise LinkError(f"{address.place} offers no signed and encrypted connection of a current kind")
    theirs = x509_from_der(offers[policy.URI].ServerCertificate)  # type: ignore[no-untyped-call]
    if flaw := flaw_in(theirs, certificates_in(spec.trusted_certificate.get_secret_value()), address.host):
        raise LinkError(f"the certificate of {address.place} is refused: {flaw}")
    ours, *chain = certificates_in(spec.client_certificate.get_secret_value())
    # A server holds the client's name against its certificate.
    uris = _names(ours).get_values_for_type(x509.UniformResourceIdentifier)
    client.application_uri = uris[0] if uris else client.application_uri
    key = key_in(spec.client_key.get_secret_value())
    client.security_policy = policy(theirs, ours, key, SEALED, host_cert_chain=chain)  # type: ignore[assignment]
    client.uaclient.set_security(client.security_policy)


def flaw_in(certificate: x509.Certificate | None, trusted: Sequence[x509.Certificate], host: str) -> str | None:
    """The server's very own certificate needs no name. One that an authority issued must bear the host's."""
    if certificate is None or not (certificate in trusted or any(_issued(certificate, by) for by in trusted)):
        return "it is not the trusted one, nor issued by it"
    if not _is_current(certificate):
        return "it has expired, or is not yet valid"
    if certificate not in trusted and not _bears(certificate, host):
        return f"it is not for {host}"
    return None


def _is_current(certificate: x509.Certificate) -> bool:
    return certificate.not_valid_before_utc <= datetime.now(UTC) <= certificate.not_valid_after_utc


def _issued(certificate: x509.Certificate, issuer: x509.Certificate) -> bool:
    try:
        certificate.verify_directly_issued_by(issuer)
        return issuer.extensions.get_extension_for_class(x509.BasicConstraints).value.ca and _is_current(issuer)
    except (ValueError, TypeError, InvalidSignature, UnsupportedAlgorithm, x509.ExtensionNotFound):
        return False


def _bears(certificate: x509.Certificate, host: str) -> bool:
    names = _names(certificate)
    with suppress(ValueError):
        return ipaddress.ip_address(host) in names.get_values_for_type(x509.IPAddress)
    return host.removesuffix(".") in [name.lower() for name in names.get_values_for_type(x509.DNSName)]


def _names(certificate: x509.Certificate) -> x509.SubjectAlternativeName:
    try:
        return certificate.extensions.get_extension_for_class(x509.SubjectAlternativeName).value
    except x509.ExtensionNotFound:
        return x509.SubjectAlternativeName([])
