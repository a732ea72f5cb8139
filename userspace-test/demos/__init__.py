# SPDX-License-Identifier: GPL-2.0-only
"""The demos, which run on any board, and what plays them in the rig."""
