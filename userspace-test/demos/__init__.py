# SPDX-License-Identifier: GPL-2.0-only
"""What plays the programs of ../../examples in the rig."""
