# SPDX-License-Identifier: GPL-2.0-only
"""On the debug kernel with two CPUs, where any warning fails the test."""

import re

import pytest

import pictures
import scenes
from rig import fbdev
from rig.board import Board
from rig.guest import Guest, Machine
from rig.panel import Panel, power_up

pytestmark = pytest.mark.slow

BOARDS = {"spi": Board(vdd=True, backlight=True), "parallel4": Board("parallel4", backlight=True)}

WRITES = {"text": "'21°C ♥ 中文'", "line1": "a", "line2": "b", "line3": "c", "line4": "d",
          **{f"cgram{n}": pictures.hex_words(pictures.ICON) for n in "1234"},
          "cursor": "blink", "cursor_position": "2 2", "layers": "both", "dither": "diffusion",
          "threshold": "$((RANDOM % 255 + 1))", "invert": "$((RANDOM % 2))", "refresh": "1",
          "refresh_ms": "100", "graphics/fb*/blank": "$((RANDOM % 2))"}

# Each notes its successes, so that the test knows that they really raced.
USERS = {
    "write": "fbplay write /dev/fb1 /tmp/frames",
    "mmap": "fbplay mmap /dev/fb1 /tmp/frames 4",
    "flip": "kms /dev/dri/card0 buffer R8 128 64 128 0 buffer XR24 128 64 512 0 set 0 0 "
            "flip 4 dpms 3 dpms 0",
    "console": "con2fbmap 1 1 && echo text >/dev/tty1",
    "sysfs": "sh -c 'cd $DEVICE && . /tmp/writes'",
    "stats": "cat /sys/kernel/debug/dri/0/stats",
}

# Twice, as a block is reported only when two scans agree; and none younger than five seconds.
LEAKS = """
    sleep 6; for scan in 1 2; do echo scan >/sys/kernel/debug/kmemleak; done
    cat /sys/kernel/debug/kmemleak
"""


@pytest.fixture(params=BOARDS.values(), ids=BOARDS)
def panel(request):
    guest = Guest(Machine("debug", request.param, cpus=2, real_time=True))
    power_up(guest)
    panel = Panel(guest)
    # In real time the host's own delays would count against the driver.
    panel.chip.judging = False
    panel.load()
    yield panel
    guest.close()


def binding(panel):
    name = panel.device.rpartition("/")[2]
    driver = panel.run("readlink -f driver").output.strip()
    return f"echo {name} >{driver}/unbind", f"echo {name} >{driver}/bind"


def assert_no_leak_and_still_works(panel):
    panel.run("rmmod st7920")
    assert panel.run(LEAKS, seconds=300).output == ""
    panel.load()
    wanted = scenes.fill(panel)
    panel.run("sleep 2", quiet_ms=500)
    panel.expect(wanted)


def test_binding_and_unbinding_while_others_use_everything(panel):
    unbind, bind = binding(panel)
    rounds = 100 if panel.chip.bus == "serial" else 20
    panel.put("/tmp/frames", b"".join(fbdev.frame(pictures.noise(n), 50_000) for n in (1, 2)))
    panel.put("/tmp/writes", "".join(f"echo {value} >$(echo {name}); cat {name} >/dev/null\n"
                                     for name, value in WRITES.items()).encode() + b"[ -e text ]")
    loops = "".join(f"while [ ! -e /tmp/stop ]; do {command} && echo {name} >>/tmp/done; "
                    "usleep 50000; done >/dev/null 2>&1 &\n" for name, command in USERS.items())
    # A user that still holds the last device keeps its number, so go by what is there now.
    loops = (loops.replace("/dev/fb1", "/dev/$(ls $DEVICE/graphics)")
             .replace("/dev/dri/card0", "/dev/dri/$(ls $DEVICE/drm | grep card)")
             .replace("dri/0/", "dri/[0-9]*/"))
    outcome = panel.run(f"""
        export DEVICE={panel.device}; cd /; set +e
        {loops}
        set -e
        for round in $(seq {rounds}); do
            usleep $((RANDOM % 600 * 1000)); {unbind}; usleep $((RANDOM % 50 * 1000)); {bind}
        done
        touch /tmp/stop; wait; sort -u /tmp/done
    """, seconds=900)
    assert outcome.output.split() == sorted(USERS)
    assert outcome.log.count("frame buffer device") == rounds
    assert_no_leak_and_still_works(panel)


def test_a_mapped_framebuffer_outlives_the_device_and_holds_the_module(panel):
    unbind, bind = binding(panel)
    panel.put("/tmp/frames", b"".join(fbdev.frame(pictures.noise(n), 50_000) for n in (1, 2)))
    panel.run(f"""
        fbplay mmap $FB /tmp/frames 1000 & mapped=$!
        kms $CARD buffer R8 128 64 128 0 set 0 0 sleep 99000 & shown=$!
        sleep 3; {unbind}; sleep 1
        if rmmod st7920; then exit 1; fi
        kill $mapped $shown; wait
    """)
    assert_no_leak_and_still_works(panel)


def test_failure_at_each_allocation_of_probe_leaks_nothing(panel):
    unbind, bind = binding(panel)
    outcome = panel.run(f"""
        {unbind}; cd /sys/kernel/debug/failslab
        echo N >ignore-gfp-wait; echo 0 >verbose
        for nth in $(seq 2000); do
            echo $nth >/proc/self/fail-nth
            if {bind}; then bound=1; else bound=0; fi
            read -r left </proc/self/fail-nth; echo 0 >/proc/self/fail-nth
            echo "result $bound"
            [ $bound = 0 ] || {unbind}
            [ $left = 0 ] || break
        done
    """, seconds=900)
    results = re.findall(r"result (\d)", outcome.output)
    assert results.count("0") > 30 and results[-1] == "1" and len(results) < 2000
    assert_no_leak_and_still_works(panel)


def test_deferred_probes_leak_nothing(panel):
    unbind, bind = binding(panel)
    panel.run(f"""
        {unbind}; rmmod gpio_backlight; rmmod fixed || true
        for try in 1 2 3; do if {bind}; then exit 1; fi; done
        modprobe fixed; if {bind}; then exit 1; fi
        modprobe gpio_backlight; sleep 1
    """)
    assert_no_leak_and_still_works(panel)
