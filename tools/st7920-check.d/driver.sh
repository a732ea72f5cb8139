# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh disable=SC2154 # st7920-check sets the variables
# Part of st7920-check: from the device tree to a bound driver.

enabled() {
	[ ! -e "$1/status" ] || grep -q '^ok' "$1/status"
}

# No device exists: see how far the device tree got.
explain_absence() {
	node=$(find "$tree/" -name compatible -exec grep -l sitronix,st7920 {} + 2>/dev/null |
		sed 's|/compatible$||; q')
	if [ -z "$node" ]; then
		say FAIL "The device tree has no ST7920: the overlay is not applied." \
			"On a Raspberry Pi, add $overlays to $config," "then $reboot." \
			"If it is there, 'sudo vclog --msg' shows why the firmware refused it."
	elif ! enabled "$node"; then
		say FAIL "${node#"$tree"} is disabled." 'Give it status = "okay".'
	elif ! enabled "${node%/*}"; then
		say FAIL "The bus of ${node#"$tree"} is disabled." 'Give the bus status = "okay".'
	else
		say FAIL "${node#"$tree"} is in the device tree, but the kernel made no device of it." \
			"Another node holds its chip select (disable that one, often spidev)," \
			"or the SPI controller has no driver loaded. See: dmesg | grep -i spi"
	fi
}

check_driver() {
	if [ -e "$device/driver" ]; then
		if [ "$(name_of "$device/driver")" = st7920 ]; then
			say ok "The driver is bound."
			return 0
		fi
		say FAIL "Another driver has the panel: $(name_of "$device/driver")." \
			"For the kernel's own st7920: install this one, see 'dkms status', and reboot."
	elif [ ! -d /sys/bus/platform/drivers/st7920 ]; then
		if is_installed st7920; then
			say FAIL "The module is not loaded." "Run: sudo modprobe st7920"
		else
			say FAIL "The module is not installed for kernel $(uname -r)." \
				"Install that kernel's headers, then run: sudo dkms autoinstall"
		fi
	elif waiting=$(grep -s "^$name	" "$debugfs/devices_deferred"); then
		say FAIL "The driver waits for a GPIO, supply or backlight: ${waiting#*	}" \
			"Load that device's driver, or take it out of the overlay."
	else
		reason=$(dmesg 2>/dev/null | grep -F "st7920 $name: " | grep -v 'probe .* failed with' |
			sed -n "\$s/.*st7920 $name: //p")
		say FAIL "The driver is loaded, but not bound. Its last word: ${reason:-none}" \
			"Mend that in the overlay, and reboot."
	fi
	return 1
}

check_names() {
	[ -d /run/udev ] || return 0
	user=${SUDO_USER:-root}
	[ "$(id -u)" = 0 ] || user=$(id -un)
	if [ ! -e /dev/st7920/sys/text ]; then
		say WARN "There is no /dev/st7920/sys: udev has not run the driver's rule." \
			"Install with 'make install' or the package, and reboot."
	elif [ "$user" != root ] && ! id -Gn "$user" | grep -qw video; then
		say WARN "User $user may not write to the panel." \
			"Run 'sudo usermod -aG video $user', and log in again."
	fi
}
