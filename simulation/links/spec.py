"""Where a platform's signals are to be read, and with what credentials."""

from pydantic import Field, SecretStr

from simulation.field.point_map import PointMap
from stations.spec.base import Spec


class LinkSpec(Spec):
    url: str = Field(max_length=300, description="`modbus://HOST:PORT`, `opc.tcp://…`, `mqtt://…` or `mqtts://…`.")
    point_map: PointMap
    username: str = Field("", max_length=200)
    password: SecretStr = SecretStr("")
    # These three are PEM text.
    trusted_certificate: SecretStr = Field(SecretStr(""), description="The server's own, or its authority's.")
    client_certificate: SecretStr = SecretStr("")
    client_key: SecretStr = SecretStr("")
