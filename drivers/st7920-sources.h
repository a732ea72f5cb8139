/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef ST7920_SOURCES_H
#define ST7920_SOURCES_H

struct device;
struct st7920_font;

void st7920_load_font(struct device *dev, struct st7920_font *font);

#endif
