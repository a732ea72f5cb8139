# SPDX-License-Identifier: GPL-2.0-only
"""Runs this driver and the kernel's own on the same work, in guest time."""
