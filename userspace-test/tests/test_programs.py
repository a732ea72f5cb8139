# SPDX-License-Identifier: GPL-2.0-only
"""Debian's own programs on the panel, run by the commands in docs/recipes.md."""

import gzip
import io
import re
import struct
import time

import pytest
from PIL import Image

import pictures
from demos import film
from rig import build, fbdev, host
from rig.userland import Userland, debian

pytestmark = pytest.mark.slow

RECIPES = (host.TOP / "docs/recipes.md").read_text()
NAMED = re.findall(r"`(.+?)`", " ".join(re.findall(r"^Packages? (.*?)\.(?:\s|$)", RECIPES, re.M)))
PROGRAMS = Userland("recipes", ("gzip", "mawk", *NAMED))


@pytest.fixture
def kernel():
    return "6.12"


@pytest.fixture
def panel(boot):
    return boot(share=PROGRAMS.root(), files=(build.demos(),))


def recipe(heading):
    """The commands under the heading that ends so."""
    return re.search(rf"^## [^\n]*{heading}\n.*?```sh\n(.*?)```", RECIPES, re.M | re.S)[1]


def wait_until(panel, done, step="sleep 0.3"):
    """By the host's clock: the guest's leaps ahead whenever it waits for a file from the host."""
    deadline = time.monotonic() + 120
    while not done() and time.monotonic() < deadline:
        panel.run(step)
    return done()


def expect_soon(panel, image):
    wait_until(panel, lambda: panel.chip.glass() == image.tobytes())
    panel.expect(image)


def put_png(panel, path, image):
    data = io.BytesIO()
    image.save(data, "PNG")
    panel.put(path, data.getvalue())


def test_a_png_becomes_an_icon(panel):
    icon = pictures.text("\1", icons={1: pictures.ICON}, size=(16, 16))
    # Neither black nor white, and larger than the icon
    png = Image.composite(Image.new("RGB", icon.size, "gold"), Image.new("RGB", icon.size, "navy"),
                          icon).resize((64, 64), Image.Resampling.NEAREST)
    put_png(panel, "/tmp/icon.png", png)
    debian(panel, recipe("icon"))
    panel.expect(pictures.text("\1 My icon", icons={1: pictures.ICON}))


def test_fbi(panel):
    put_png(panel, "/tmp/picture.png", pictures.noise(1))
    debian(panel, recipe("fbi"))
    expect_soon(panel, pictures.noise(1))
    panel.run("killall fbi; sleep 0.5; chvt 1")


def test_ffmpeg_shows_every_frame(panel):
    frames = [pictures.noise(seed) for seed in range(10)]
    panel.put("/tmp/frames", b"".join(frame.tobytes() for frame in frames))
    debian(panel, "ffmpeg -v error -f rawvideo -pix_fmt monob -s 128x64 -r 10 -i frames "
                  "-c:v ffv1 -pix_fmt gray video.mkv")
    debian(panel, recipe("ffmpeg"))  # so that the second run waits for no file
    outcome = debian(panel, recipe("ffmpeg"))
    times = [outcome.shown_at(frame) for frame in frames]
    assert None not in times and times == sorted(times)
    assert times[-1] - times[0] == pytest.approx(0.9e9, rel=0.15)
    panel.expect(frames[-1])


def test_fbcat(panel):
    fbdev.show(panel, pictures.noise(2))
    data = debian(panel, recipe("fbcat") + "cat screenshot.ppm").data
    panel.expect(pictures.noise(2))
    assert Image.open(io.BytesIO(data)).tobytes() == panel.glass().convert("RGB").tobytes()


def test_fbset_reads_the_mode_and_cannot_spoil_it(panel):
    fbdev.show(panel, pictures.noise(3))
    mode = debian(panel, recipe("fbset")).output
    assert "geometry 128 64 128 64 32" in mode and ": st7920drmfb" in mode

    assert "Invalid argument" in debian(panel, "! fbset -fb $FB -xres 640 -yres 480").output
    debian(panel, "fbset -fb $FB -g 128 64 128 64 32; fbset -fb $FB -depth 16 || true")
    assert debian(panel, recipe("fbset")).output == mode
    panel.expect(pictures.noise(3))


def test_setfont_with_a_font_narrower_than_a_byte(panel):
    commands = recipe("setfont")
    assert debian(panel, commands + "stty size </dev/tty1").output == "8 25\n"

    font = gzip.decompress((PROGRAMS.root() / re.search(r"usr/\S+", commands)[0]).read_bytes())
    start, _, count, size, height, width = struct.unpack_from("<6I", font, 8)
    assert (width, height) == (5, 8)
    characters = [entry.decode() for entry in font[start + count * size:].split(b"\xff")]

    lines = [f"{number} is the number of this"[:24] for number in range(1, 12)]
    panel.put("/tmp/lines", "\n".join(lines).encode())
    panel.run(r"printf '\033[?25l\033[H\033[J' | cat - /tmp/lines >/dev/tty1")
    wanted = pictures.blank()
    for row, line in enumerate(lines[-8:]):
        for column, char in enumerate(line):
            at = start + size * next(n for n, entry in enumerate(characters) if char in entry)
            wanted.paste(Image.frombytes("1", (5, 8), font[at:at + size]), (5 * column, 8 * row))
    panel.expect(wanted)


def test_modetest_shows_its_bars_and_gives_the_glass_back(panel):
    fbdev.show(panel, pictures.noise(4))
    panel.run("mkfifo /tmp/keys")
    debian(panel, recipe("modetest"), "<>/tmp/keys &")
    # SMPTE bars at 75%: grey, yellow and cyan are bright enough, and so is the white patch.
    wanted = pictures.blank()
    for box in (0, 0, 55, 42), (74, 42, 92, 49), (110, 42, 128, 49), (23, 49, 46, 64):
        wanted.paste(1, box)
    expect_soon(panel, wanted)
    panel.run("echo >/tmp/keys")
    expect_soon(panel, pictures.noise(4))


def test_weston_shows_its_desktop_and_gives_the_glass_back(panel):
    fbdev.show(panel, pictures.noise(5))
    put_png(panel, "/tmp/picture.png", pictures.noise(6))
    debian(panel, recipe("weston"), ">/tmp/log 2>&1 &")
    wait_until(panel, lambda: panel.glass() == pictures.noise(6))
    print(panel.read("/tmp/log"))
    panel.expect(pictures.noise(6))
    panel.run("killall weston")
    expect_soon(panel, pictures.noise(5))
    panel.run("chvt 1")


@pytest.mark.parametrize("demo", ["sprites", "menu <>/tmp/keys", "clock Hello"])
def test_a_shell_demo_draws_the_same_with_dash_mawk_and_coreutils(panel, demo):
    stop_the_clock = "date -s 12:34:56; sleep 0.3"
    outcome = panel.run(f"""
        mkfifo /tmp/keys; date -s 12:34:56; /demos/{demo} &
        for step in 1 2 3 4 5 6 7; do {stop_the_clock}; done
        kill $!; echo 1<>/tmp/keys; wait""")
    with_busybox = {frame.glass for frame in film.frames(outcome) if frame.ms > 50}
    with_busybox -= {pictures.blank().tobytes()}
    panel.expect(pictures.blank())

    panel.run("cp -R /demos /tmp")
    debian(panel, f"demos/{demo}", ">/tmp/log 2>&1 &")
    assert wait_until(panel, lambda: panel.chip.glass() in with_busybox, stop_the_clock)
    assert panel.read("/tmp/log") == ""


def test_the_monitor_runs_with_dash_mawk_and_coreutils(panel):
    def bars():
        lines = panel.read("text").splitlines()
        return pictures.xor(panel.glass(), pictures.text(*lines)).getbbox()

    panel.run("cp -R /demos /tmp")
    debian(panel, "demos/monitor 1000", ">/tmp/log 2>&1 &")
    assert wait_until(panel, lambda: bars() == (68, 3, 128, 31))
    assert panel.read("text").split()[::2] == ["CPU", "Mem", "Load", "Up"]
    assert panel.read("/tmp/log") == ""
