/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Makes every kernel from 6.1 on look like the newest. The Makefile puts this in
 * front of each C file. Vendors backport freely, so it goes by what features.sh
 * finds in the headers, and by version only for a fault that no header shows.
 *
 * This file has the names that changed. The cures for faults have files of their own.
 */

#ifndef ST7920_COMPAT_H
#define ST7920_COMPAT_H

/* The field is renamed as it is declared, so this must be the header's first reading. */
#ifndef HAVE_FB_HELPER_INFO
#include <linux/fb.h>
#include <drm/drm_client.h>
#include <drm/drm_crtc.h>
#include <drm/drm_device.h>
#define fbdev info
#include <drm/drm_fb_helper.h>
#undef fbdev
#endif

#ifndef HAVE_DRM_ATOMIC_COMMIT
#include <drm/drm_atomic.h>
#define drm_atomic_commit drm_atomic_state
#endif

#ifndef HAVE_CREATE_STATE
#include <drm/drm_atomic.h>
#define atomic_create_state reset
#define drm_atomic_helper_crtc_create_state drm_atomic_helper_crtc_reset
#define drm_atomic_helper_connector_create_state drm_atomic_helper_connector_reset
#endif

/* The one name that the C files need: nothing else can drop const from a callback's type. */
#ifdef HAVE_CONST_BIN_READ
#define ST7920_BIN_IO(qualifier) qualifier
#else
#define ST7920_BIN_IO(qualifier)
#endif

#ifndef HAVE_FONT_DATA_BUF
#define font_data_buf(data) (data)
#endif

#ifndef HAVE_GPIO_SET_RESULT
#include <linux/gpio/consumer.h>
#define gpiod_set_value_cansleep(desc, value) ({ gpiod_set_value_cansleep(desc, value); 0; })
#endif

/* These kernels also have a date, and the version ioctl may warn without one. */
#ifndef HAVE_FBDEV_DRIVER_OPS
#define DRM_FBDEV_SHMEM_DRIVER_OPS .date = "0"
#endif

#include "fbdev.h"
#include "gem.h"

#endif
