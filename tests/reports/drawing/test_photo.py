"""Photos, from the camera's file to the picture in the workbook."""

import io
import struct
import zlib
from typing import Any

from bench import Bench
from PIL import Image, ImageOps
from reading import export

ORIENTATION, CAMERA_MODEL = 0x0112, 0x0110


def attach(bench: Bench, *names: str) -> list[Any]:
    lot_id = bench.open_lot()["id"]
    for name in names:
        bench.run("lot", "photo", lot_id, name, "--unit", 1)
    sheet = export(bench, "lot", lot_id)["Pictures"]
    return [Image.open(io.BytesIO(image._data())) for image in sheet._images]


def corners(picture: Any) -> list[bool]:
    """Which of the four are dark."""
    grey = picture.convert("L")
    return [grey.getpixel((x, y)) < 128 for y in (5, -5) for x in (5, -5)]


def test_each_orientation_is_turned_upright(bench: Bench) -> None:
    names = [f"{orientation}.jpg" for orientation in range(1, 9)]
    for orientation, name in enumerate(names, 1):
        # The two usual ones are large, so that they are shrunk too.
        picture = Image.new("RGB", (4000, 1000) if orientation in (6, 8) else (80, 40), "white")
        picture.paste("black", (0, 0, picture.width // 2, picture.height // 2))
        notes = Image.Exif()
        notes.update({ORIENTATION: orientation, CAMERA_MODEL: "Camera"})
        picture.save(bench.home / name, exif=notes)
    for name, got in zip(names, attach(bench, *names), strict=True):
        upright = ImageOps.exif_transpose(Image.open(bench.home / name))
        upright.thumbnail((1600, 1600))
        assert (got.size, corners(got)) == (upright.size, corners(upright)), name
        assert not got.getexif()


def test_other_kinds_of_picture(bench: Bench) -> None:
    Image.new("RGBA", (50, 50), (0, 0, 0, 0)).save(bench.home / "clear.png")
    Image.new("L", (5000, 1), 0).save(bench.home / "thin.png")
    Image.new("L", (50, 60), 0).save(bench.home / "grey.jpg", progressive=True)
    clear, thin, grey = attach(bench, "clear.png", "thin.png", "grey.jpg")
    assert clear.getpixel((25, 25)) == (255, 255, 255)
    assert (thin.size, grey.size, corners(grey)) == ((1600, 1), (50, 60), [True] * 4)


def encode(kind: str) -> bytes:
    out = io.BytesIO()
    Image.effect_noise((200, 200), 60).save(out, kind)
    return out.getvalue()


def test_bad_pictures_are_refused(bench: Bench) -> None:
    png, jpeg = encode("PNG"), encode("JPEG")
    header = b"IHDR" + struct.pack(">II", 30000, 30000) + png[24:29]
    header += struct.pack(">I", zlib.crc32(header))
    size = jpeg.index(b"\xff\xc0") + 5
    files = {
        "empty.jpg": (b"", "not a whole JPEG or PNG"),
        "other.gif": (encode("GIF"), "not a whole JPEG or PNG"),
        "cut.png": (png[: len(png) // 2], "not a whole JPEG or PNG"),
        "cut.jpg": (jpeg[: len(jpeg) // 2], "not a whole JPEG or PNG"),
        "vast.png": (png[:12] + header + png[33:], "64 mega"),
        "vast.jpg": (jpeg[:size] + struct.pack(">HH", 30000, 30000) + jpeg[size + 4 :], "64 mega"),
        "heavy.jpg": (jpeg + bytes(32 << 20), "limit of 32 MB"),
    }
    lot_id = bench.open_lot()["id"]
    for name, (content, cause) in files.items():
        (bench.home / name).write_bytes(content)
        message = bench.refuse("lot", "photo", lot_id, name, "--unit", 1)
        assert name in message and cause in message
    assert "Pictures" not in export(bench, "lot", lot_id).sheetnames


def test_missing_logo_is_named(bench: Bench) -> None:
    bench.write("config/lotbench/settings.ini", "[report]\nlogo = gone.png\n")
    message = bench.refuse("report", "aql", "-o", "aql.xlsx")
    assert "logo" in message and str(bench.config / "gone.png") in message
