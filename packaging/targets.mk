# SPDX-License-Identifier: GPL-2.0-only
# Installing and packaging. The top Makefile includes this. See docs/install.md.

.PHONY: install uninstall deb overlays

install uninstall:
	@packaging/$@

deb:
	@packaging/build-deb build

overlays:
	@packaging/build-overlays build/overlays
