from typing import Any

from django.http import HttpRequest

from stations.sheets.archives import MOST_FILE_BYTES, read_stream
from stations.spec.problems import refusal

_BINARY = {"type": "string", "format": "binary"}


def body_of_files(*fields: str) -> dict[str, Any]:
    form = {"type": "object", "properties": dict.fromkeys(fields, _BINARY)}
    content = {"multipart/form-data": {"schema": form}, "application/octet-stream": {"schema": _BINARY}}
    return {"requestBody": {"content": content}}


FILE_BODY = body_of_files("file")


def uploaded(request: HttpRequest, most_bytes: int = MOST_FILE_BYTES) -> tuple[bytes, str]:
    """The content and the name of the request's file."""
    if request.content_type != "multipart/form-data":
        return read_stream(request, most_bytes), ""
    if (file := request.FILES.get("file")) is None:
        raise refusal("file", "is required")
    return read_stream(file, most_bytes), file.name or ""
