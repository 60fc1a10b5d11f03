"""A stored link as the protocols take it."""

from simulation.field.point_map import PointMap
from simulation.links.spec import LinkSpec
from simulation.models import Link
from simulation.runs.sealing import unsealed
from stations.documents import read_document
from stations.spec.problems import InvalidInputError, within

SECRETS = ("password", "trusted_certificate", "client_certificate", "client_key")


def spec_of(link: Link) -> LinkSpec:
    """Raises InvalidInputError."""
    try:
        point_map = PointMap.parse(read_document(link.point_map.encode()))
    except InvalidInputError as error:
        raise InvalidInputError(within("point_map", error.problems)) from None
    secrets = {name: unsealed(name, text) for name, text in link.sealed.items()}
    return LinkSpec.parse({"url": link.url, "point_map": point_map, "username": link.username, **secrets})
