"""Where a platform's signals are to be read, and with what credentials."""

from typing import Annotated, Self

from cryptography.hazmat.primitives.asymmetric.rsa import RSAPrivateKey
from pydantic import AfterValidator, BeforeValidator, ConfigDict, Field, SecretStr, model_validator

from simulation.field.point_map import PointMap
from simulation.links.address import Address, BadUrlError, address_of
from simulation.links.certificates import certificates_in, key_in
from simulation.links.points import map_problems
from stations.spec.base import Spec, refuse

MOST_SECRET_CHARACTERS = 60_000
CERTIFICATES = ("trusted_certificate", "client_certificate", "client_key")


def _url(url: str) -> str:
    try:
        address_of(url)
    except BadUrlError as error:
        refuse(str(error))
    return url


def _secret(given: object) -> SecretStr:
    """Left to pydantic, it would lose the spaces at its ends, and be quoted if it were wrong."""
    text = given.get_secret_value() if isinstance(given, SecretStr) else given
    if not isinstance(text, str) or len(text.encode(errors="replace")) > MOST_SECRET_CHARACTERS:
        refuse(f"should be text of at most {MOST_SECRET_CHARACTERS} bytes")
    return SecretStr(text)


Secret = Annotated[SecretStr, BeforeValidator(_secret)]


class Connection(Spec):
    model_config = ConfigDict(hide_input_in_errors=True)

    url: Annotated[str, AfterValidator(_url)] = Field(
        description="`modbus://HOST:PORT`, `opc.tcp://…`, `mqtt://…` or `mqtts://…`."
    )
    username: str = Field("", max_length=200)
    password: Secret = SecretStr("")
    # These three are PEM text.
    trusted_certificate: Secret = Field(SecretStr(""), description="The server's own, or its authority's.")
    client_certificate: Secret = SecretStr("")
    client_key: Secret = SecretStr("")

    @property
    def address(self) -> Address:
        return address_of(self.url)

    @property
    def warnings(self) -> list[str]:
        if self.password and self.address.scheme == "mqtt":
            return ["The password is sent in clear. Use mqtts:// to protect it."]
        if self.password and self.address.scheme == "opc.tcp" and not self.trusted_certificate:
            return ["The server is not verified, and the password may be sent in clear. Give its certificate."]
        return []

    @model_validator(mode="after")
    def _check_credentials(self) -> Self:
        scheme = self.address.scheme
        for key in ("username", "password", *CERTIFICATES):
            if getattr(self, key) and scheme == "modbus":
                refuse("cannot be used: Modbus TCP has no login or encryption", key)
            if getattr(self, key) and scheme == "mqtt" and key in CERTIFICATES:
                refuse("needs a URL that begins with mqtts://", key)
        if self.password and not self.username:
            refuse("is required with a password", "username")
        for key in CERTIFICATES[:2]:
            if (pem := getattr(self, key)) and not certificates_in(pem.get_secret_value()):
                refuse("should be a certificate in PEM form, from -----BEGIN CERTIFICATE----- on", key)
        if scheme == "opc.tcp" and any(getattr(self, key) for key in CERTIFICATES):
            for key in CERTIFICATES:
                if not getattr(self, key):
                    refuse("is required: secure OPC UA needs the server's certificate, ours, and our key", key)
        if self.client_certificate or self.client_key:
            self._check_key()
        return self

    def _check_key(self) -> None:
        if not self.client_certificate:
            refuse("is required with a client key", "client_certificate")
        if (key := key_in(self.client_key.get_secret_value())) is None:
            refuse("should be a private key in PEM form, with no passphrase", "client_key")
        if key.public_key() != certificates_in(self.client_certificate.get_secret_value())[0].public_key():
            refuse("is not the key of the client certificate", "client_key")
        if self.address.scheme == "opc.tcp" and not isinstance(key, RSAPrivateKey):
            refuse("should be an RSA key for OPC UA", "client_key")


class LinkSpec(Connection):
    point_map: PointMap

    @model_validator(mode="after")
    def _check_map(self) -> Self:
        for problem in map_problems(self.point_map, self.address.protocol):
            refuse(problem.message, f"point_map.{problem.field}")
        return self
