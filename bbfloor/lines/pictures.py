"""Uploaded pictures are drawn again, so that only pixels are ever stored and served."""

import secrets
from io import BytesIO
from typing import Any

from django.core.exceptions import ValidationError
from django.core.files import File
from django.core.files.base import ContentFile
from PIL import Image, ImageOps

from bbfloor.lines.models import Step, Version

MAX_BYTES = 15_000_000
MAX_PIXELS = 50_000_000
FORMATS = ("JPEG", "PNG", "WEBP", "GIF")


def clean_picture(upload: "File[Any]", longest_side: int = 1600) -> "ContentFile[bytes]":
    """An upright JPEG under a name of its own, without the camera's metadata."""
    if upload.size > MAX_BYTES:
        raise ValidationError(f"{upload.name} is over {MAX_BYTES // 1_000_000} MB.")
    try:
        upload.seek(0)
        with Image.open(upload, formats=FORMATS) as opened:
            if opened.width * opened.height > MAX_PIXELS:
                raise Image.DecompressionBombError
            opened.thumbnail((longest_side, longest_side))
            picture = ImageOps.exif_transpose(opened).convert("RGBA")
    except Image.DecompressionBombError:
        limit = MAX_PIXELS // 1_000_000
        raise ValidationError(f"{upload.name} has over {limit} megapixels.") from None
    except (OSError, ValueError, SyntaxError):
        raise ValidationError(f"{upload.name} is not a whole JPEG, PNG, WebP or GIF.") from None
    flat, out = Image.new("RGB", picture.size, "white"), BytesIO()
    flat.paste(picture, mask=picture)
    flat.save(out, "JPEG", quality=85)
    return ContentFile(out.getvalue(), name=f"{secrets.token_hex(12)}.jpg")


def in_use() -> set[str]:
    """The pictures that a draft or any version names."""
    names = set(Step.objects.exclude(picture="").values_list("picture", flat=True))
    for data in Version.objects.order_by().values_list("data", flat=True).iterator(20):
        steps = (step for each in data["subassemblies"] for step in each["steps"])
        names.update(step["picture"] for step in steps if "picture" in step)
    return names
