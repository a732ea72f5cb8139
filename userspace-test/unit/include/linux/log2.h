/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SHIM_LINUX_LOG2_H
#define SHIM_LINUX_LOG2_H

#define is_power_of_2(n)	(__builtin_popcountl(n) == 1)

#endif
