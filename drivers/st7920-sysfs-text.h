/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef ST7920_SYSFS_TEXT_H
#define ST7920_SYSFS_TEXT_H

struct device;
struct st7920_display;
struct st7920_properties;

int st7920_sysfs_text_init(struct device *dev, struct st7920_display *display,
			   const struct st7920_properties *properties);

#endif
