/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef ST7920_FBDEV_MONO_H
#define ST7920_FBDEV_MONO_H

#include <linux/fb.h>

void st7920_mono_fillrect(struct fb_info *info, const struct fb_fillrect *rect);
void st7920_mono_copyarea(struct fb_info *info, const struct fb_copyarea *area);
void st7920_mono_imageblit(struct fb_info *info, const struct fb_image *image);

#endif
