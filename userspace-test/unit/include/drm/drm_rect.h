/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SHIM_DRM_DRM_RECT_H
#define SHIM_DRM_DRM_RECT_H

struct drm_rect {
	int x1, y1, x2, y2;
};

#endif
