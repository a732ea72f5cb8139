# SPDX-License-Identifier: GPL-2.0-only
"""Runs the real module in QEMU and plays its wire traffic into the chip model."""
