/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Every difference between kernels, from 6.1 on. Vendors backport freely, so this
 * goes by features and never by version; kernel-features.sh finds the HAVE_ ones.
 */

#ifndef ST7920_COMPAT_H
#define ST7920_COMPAT_H

#include <linux/fb.h>
#include <linux/font.h>

#include <drm/drm_atomic.h>
#include <drm/drm_fb_helper.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem_shmem_helper.h>

#ifdef HAVE_FBDEV_SHMEM
#include <drm/drm_fbdev_shmem.h>
#elif defined(HAVE_FBDEV_GENERIC)
#include <drm/drm_fbdev_generic.h>
#endif

#ifdef HAVE_CLIENTS_FOLDER
#include <drm/clients/drm_client_setup.h>
#elif defined(HAVE_CLIENT_SETUP)
#include <drm/drm_client_setup.h>
#endif

/* Some kernels have the client's header but not yet the driver's half. */
#ifdef DRM_FBDEV_SHMEM_DRIVER_OPS
#define st7920_client_setup	drm_client_setup_with_color_mode
#else
#define DRM_FBDEV_SHMEM_DRIVER_OPS	.release = NULL
#ifdef HAVE_FBDEV_SHMEM
#define st7920_client_setup	drm_fbdev_shmem_setup
#else
#define st7920_client_setup	drm_fbdev_generic_setup
#endif
#endif

#ifdef HAVE_FB_HELPER_INFO
#define st7920_fb_info(helper)	((helper)->info)
#else
#define st7920_fb_info(helper)	((helper)->fbdev)
#endif

struct fb_deferred_io;

/*
 * Early helpers give all devices one list of dirty pages, so that one display
 * takes another's updates. Call with the fb_info locked.
 */
static inline void st7920_unshare_defio(struct fb_info *info, struct fb_deferred_io *own)
{
#if defined(CONFIG_FB_DEFERRED_IO) && !defined(HAVE_FB_HELPER_DEFIO)
	/* Too late, if somebody has opened it already */
	if (refcount_read(&info->count) > 1)
		return;

	own->deferred_io = info->fbdefio->deferred_io;
	INIT_LIST_HEAD(&own->pagereflist);
#ifdef HAVE_DEFIO_LOCK
	mutex_init(&own->lock);
#endif
	info->fbdefio = own;
#endif
}

/*
 * The first shmem helpers let deferred I/O overwrite the mapping of the buffer's
 * pages. Unless they get it back, freeing a buffer that was ever mapped loops for
 * ever in shmem_undo_range(). Call when no user is left.
 */
static inline void st7920_return_pages(struct fb_info *info)
{
#if defined(CONFIG_FB_DEFERRED_IO) && defined(HAVE_FBDEV_SHMEM) && !defined(HAVE_MAPPING_WRPROTECT)
	struct drm_fb_helper *helper = info->par;
	struct drm_gem_object *gem = helper->fb->obj[0];
	unsigned long i;

	for (i = 0; i < info->npagerefs; i++) {
		to_drm_gem_shmem_obj(gem)->pages[i]->mapping = gem->filp->f_mapping;
		info->pagerefs[i].page = NULL;
	}
#endif
}

#ifndef HAVE_DRM_ATOMIC_COMMIT
#define drm_atomic_commit	drm_atomic_state
#endif

#ifdef HAVE_CRTC_CREATE_STATE
#define ST7920_CRTC_FIRST_STATE	.atomic_create_state = drm_atomic_helper_crtc_create_state
#else
#define ST7920_CRTC_FIRST_STATE	.reset = drm_atomic_helper_crtc_reset
#endif

#ifdef HAVE_CONNECTOR_CREATE_STATE
#define ST7920_CONNECTOR_FIRST_STATE \
	.atomic_create_state = drm_atomic_helper_connector_create_state
#else
#define ST7920_CONNECTOR_FIRST_STATE	.reset = drm_atomic_helper_connector_reset
#endif

/* Where the field exists, the version ioctl warns without it. */
#ifdef HAVE_DRM_DRIVER_DATE
#define ST7920_DRIVER_VERSION	.date = "0", .major = 1
#else
#define ST7920_DRIVER_VERSION	.major = 1
#endif

/* Binary attributes became const in three steps. Each of these keeps or drops that word. */
#ifdef HAVE_CONST_BIN_VISIBLE
#define ST7920_BIN_VISIBLE(qualifier)	qualifier
#else
#define ST7920_BIN_VISIBLE(qualifier)
#endif

#ifdef HAVE_CONST_BIN_READ
#define ST7920_BIN_IO(qualifier)	qualifier
#else
#define ST7920_BIN_IO(qualifier)
#endif

#ifdef HAVE_CONST_BIN_ATTRS
#define ST7920_BIN_ATTRS(qualifier)	qualifier
#else
#define ST7920_BIN_ATTRS(qualifier)
#endif

#ifndef HAVE_FONT_DATA_BUF
#define font_data_buf(data)	(data)
#endif

#endif
