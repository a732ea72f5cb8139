/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef ST7920_SYSFS_SETTINGS_H
#define ST7920_SYSFS_SETTINGS_H

/* For a device whose driver data is its display */
extern const struct attribute_group st7920_settings_group;

#endif
