/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef ST7920_DEBUGFS_H
#define ST7920_DEBUGFS_H

struct drm_device;
struct st7920_display;

void st7920_debugfs_init(struct drm_device *drm, struct st7920_display *display);

#endif
