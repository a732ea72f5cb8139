/* SPDX-License-Identifier: GPL-2.0-only */
/* What fbdev.c stands in for, and on which kernels */

#ifndef ST7920_COMPAT_FBDEV_H
#define ST7920_COMPAT_FBDEV_H

/* The last of its faults to be mended */
#ifndef HAVE_ROW_END_DAMAGE
#define ST7920_COMPAT_FBDEV

#include <drm/drm_fb_helper.h>

#if defined(HAVE_CLIENTS_FOLDER)
#include <drm/clients/drm_client_setup.h>
#elif defined(HAVE_CLIENT_SETUP)
#include <drm/drm_client_setup.h>
#endif

void st7920_compat_client_setup(struct drm_device *drm, unsigned int bpp);
#define drm_client_setup_with_color_mode st7920_compat_client_setup

/* Some kernels do not export this, and others let it queue work in a panic. */
void st7920_compat_damage_area(struct fb_info *info, u32 x, u32 y, u32 width, u32 height);
#define drm_fb_helper_damage_area st7920_compat_damage_area

#endif

#endif
