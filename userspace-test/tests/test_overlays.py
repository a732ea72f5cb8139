# SPDX-License-Identifier: GPL-2.0-only
"""The overlays compile and apply, CS is active high, and the binding tells good from bad."""

import re
import shutil
from pathlib import Path

import pytest

from rig.board import Board, overlays
from rig.host import TESTING, TOP, need, run
from rig.kernels import newest_source

DTS = TOP / "dts"
CS = 8
NODES = {
    "st7920": "/wiretap/spi@0/display@0",
    "st7920-gpio": "/spi-7920/display@0",
    "st7920-3wire": "/st7920-3wire",
    "st7920-parallel": "/st7920",
    "example": "/wiretap/spi@0/display@0",
}


def applied(name: str, folder: Path, changes: str = "") -> Path:
    """The rig's board with an overlay on it, and then some more properties for the display."""
    need("device-tree-compiler")
    base, overlay, more, tree = (folder / f"{part}.dtb" for part in ("base", "one", "two", "tree"))
    run("dtc", "-q", "-@", "-o", base, "-",
        stdin="/dts-v1/; / { #address-cells = <2>; #size-cells = <2>; };"
        + (TESTING / "rig/board.dts").read_text())
    run("dtc", "-q", "-@", "-o", overlay, DTS / f"{name}-overlay.dts")
    run("dtc", "-q", "-@", "-o", more, "-",
        stdin=f"/dts-v1/; /plugin/; &{{{NODES[name]}}} {{ {changes} }};")
    run("fdtoverlay", "-i", base, "-o", tree, overlay, more)
    return tree


def cells(tree: Path, node: str, name: str) -> list[int]:
    return [int(cell) for cell in run("fdtget", "-t", "u", tree, node, name).split()]


def test_compile_without_warnings(tmp_path):
    need("device-tree-compiler")
    assert run(TOP / "packaging/build-overlays", tmp_path) == ""
    assert run("dtc", "-@", "-o", tmp_path / "example.dtbo", DTS / "example-overlay.dts") == ""
    assert {path.stem for path in tmp_path.iterdir()} == set(NODES)


@pytest.mark.parametrize("name", NODES)
def test_applies_with_reset_active_low(name, tmp_path):
    tree = applied(name, tmp_path)
    assert run("fdtget", tree, NODES[name], "compatible").strip() == "sitronix,st7920"
    (gpio,) = cells(tree, "/wiretap-gpio", "phandle")
    assert cells(tree, NODES[name], "reset-gpios") == [gpio, 25, 1]


@pytest.mark.parametrize("name", ["st7920", "st7920-gpio", "st7920-parallel"])
def test_pin_parameters_point_at_pin_numbers(name):
    """Only the Pi's own tools read the parameters, and they take any offset."""
    overlay = overlays() / f"{name}.dtbo"
    pins = [parameter for parameter in run("fdtget", "-p", overlay, "/__overrides__").split()
            if parameter.endswith("-gpio") and parameter != "backlight-pwm-gpio"]
    assert {"reset-gpio", "backlight-gpio"} <= set(pins)
    for parameter in pins:
        value = bytes(map(int, run("fdtget", "-t", "bu", overlay, "/__overrides__",
                                   parameter).split()))
        offsets = [int(offset) for offset in re.findall(rb"gpios:(\d+)\0", value)]
        bit = re.match(r"db(\d)", parameter)
        places = [int(bit[1]) - first for first in (0, 4)] if bit else [0]
        assert offsets == [12 * place + 4 for place in places if place >= 0], parameter


class SpidevFirst(Board):
    """Overlay tools put a new node before its siblings, but nothing promises that."""

    def write_tree(self, tree: Path, qemu: list[str]) -> None:
        super().write_tree(tree, qemu)
        source = re.sub(r"(\t+display@0 \{.*?\};\s*?\n)(\s*spidev@0 \{.*?\};\s*?\n)", r"\2\1",
                        run("dtc", "-q", "-O", "dts", tree), flags=re.S)
        run("dtc", "-q", "-o", tree, "-", stdin=source)
        assert run("fdtget", "-l", tree, "/wiretap/spi@0").split()[:2] == ["spidev@0", "display@0"]


@pytest.mark.parametrize("board", [Board(), SpidevFirst()], ids=["ours first", "spidev first"])
@pytest.mark.parametrize("kernel", ["6.12"])
def test_cs_is_high_for_every_byte_and_low_at_rest(boot, board):
    panel = boot(board, load=False)
    assert panel.guest.levels[CS] == 0
    start_up = panel.load()
    edges = start_up.edges(CS)
    assert len(start_up.sent) > 2000
    rises = [(ns, until) for (ns, level), (until, _) in zip(edges, edges[1:]) if level]
    assert all(any(rise < byte.ns <= fall for rise, fall in rises) for byte in start_up.sent)
    assert panel.guest.levels[CS] == 0


@pytest.fixture(scope="module")
def schemas(tmp_path_factory):
    """Our binding in place of the kernel's, beside those that it and the overlays lean on."""
    need("dt-schema")
    folder = tmp_path_factory.mktemp("bindings")
    theirs = newest_source() / "Documentation/devicetree/bindings"
    for pattern in ("spi/*peripheral-props", "spi/spi-controller", "spi/spi-gpio",
                    "display/panel/panel-common", "display/panel/*-timing*"):
        for path in theirs.glob(f"{pattern}.yaml"):
            (folder / path.parent.relative_to(theirs)).mkdir(parents=True, exist_ok=True)
            shutil.copy(path, folder / path.relative_to(theirs))
    shutil.copy(DTS / "sitronix,st7920.yaml", folder / "display")
    run("dt-mk-schema", "-j", "-o", folder / "all.json", folder)
    return folder


def complaints(schemas: Path, tree: Path) -> str:
    """What dt-validate has against the display and its bit-banged bus."""
    output = run("dt-validate", "-M", "-s", schemas / "all.json", tree)
    assert "schemas/display/sitronix,st7920.yaml#" in output, "no node matched the binding"
    return "".join(re.findall(r"^\S+: (?:display\S*|st7920|spi-7920): .*\n", output, re.M))


@pytest.mark.slow
def test_binding_is_a_valid_schema(schemas):
    assert run("dt-doc-validate", "-u", schemas, schemas / "display/sitronix,st7920.yaml") == ""


@pytest.mark.slow
@pytest.mark.parametrize("whose", ["ours", "the kernel's"])
def test_binding_accepts_the_examples(whose, schemas, tmp_path):
    folder = DTS if whose == "ours" else \
        newest_source() / "Documentation/devicetree/bindings/display"
    source = run("cpp", "-nostdinc", "-undef", "-x", "assembler-with-cpp", "-I",
                 newest_source() / "include",
                 stdin=run("dt-extract-example", folder / "sitronix,st7920.yaml"))
    run("dtc", "-q", "-o", tmp_path / "examples.dtb", "-", stdin=source)
    assert complaints(schemas, tmp_path / "examples.dtb") == ""


@pytest.mark.slow
@pytest.mark.parametrize("name, changes", [
    *((name, "") for name in NODES),
    ("st7920", 'rotation = <270>; sitronix,inverted; sitronix,font-rom = "none"; spi-cpol; '
               "spi-cpha; sitronix,resolution = <256 32>; width-mm = <90>; height-mm = <12>;"),
    ("st7920-parallel", f"rw-gpios = <&gpio 26 0>; data-gpios = <{'&gpio 1 0 ' * 8}>;"),
])
def test_binding_accepts_the_overlays(name, changes, schemas, tmp_path):
    assert complaints(schemas, applied(name, tmp_path, changes)) == ""


@pytest.mark.slow
@pytest.mark.parametrize("name, change", [
    ("st7920", "spi-max-frequency = <1000000>"),
    ("st7920", "rotation = <45>"),
    ("st7920", "sitronix,resolution = <192 64>"),
    ("st7920", "sitronix,resolution = <100 32>"),
    ("st7920", 'sitronix,font-rom = "latin1"'),
    ("st7920", "spi-cpha"),
    ("st7920", "rs-gpios = <&gpio 17 0>"),
    ("st7920-parallel", f"data-gpios = <{'&gpio 1 0 ' * 5}>"),
    ("st7920-parallel", "spi-max-frequency = <600000>"),
])
def test_binding_rejects(name, change, schemas, tmp_path):
    assert change.split()[0] in complaints(schemas, applied(name, tmp_path, f"{change};"))
