/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef ST7920_FBDEV_H
#define ST7920_FBDEV_H

struct drm_device;

#ifdef CONFIG_DRM_FBDEV_EMULATION
int st7920_fbdev_setup(struct drm_device *drm, unsigned int bpp);
#else
static inline int st7920_fbdev_setup(struct drm_device *drm, unsigned int bpp)
{
	return 0;
}
#endif

#endif
