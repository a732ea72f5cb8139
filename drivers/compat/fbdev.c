// SPDX-License-Identifier: GPL-2.0-only
/* Sets up the fbdev emulation of older kernels, and cures its faults. */

#ifdef ST7920_COMPAT_FBDEV

#include <drm/drm_fbdev_shmem.h>
#include <drm/drm_managed.h>

#ifdef HAVE_FBDEV_GENERIC
#include <drm/drm_fbdev_generic.h>
#endif

#undef drm_client_setup_with_color_mode

/* Some kernels have the client's header but not yet the driver's half. */
#if defined(HAVE_FBDEV_DRIVER_OPS)
#define st7920_client_setup drm_client_setup_with_color_mode
#elif defined(HAVE_FBDEV_SHMEM)
#define st7920_client_setup drm_fbdev_shmem_setup
#else
#define st7920_client_setup drm_fbdev_generic_setup
#endif

/* The same for every device */
static const struct fb_ops *st7920_helper_ops;

void st7920_compat_damage_area(struct fb_info *info, u32 x, u32 y, u32 width, u32 height)
{
	struct drm_fb_helper *helper = info->par;
	struct drm_clip_rect *clip = &helper->damage_clip;
	unsigned long flags;

	/* In a panic, a stopped CPU may hold the workqueue's lock. */
	if (oops_in_progress)
		return;

	spin_lock_irqsave(&helper->damage_lock, flags);
	clip->x1 = min_t(u32, clip->x1, x);
	clip->y1 = min_t(u32, clip->y1, y);
	clip->x2 = max_t(u32, clip->x2, x + width);
	clip->y2 = max_t(u32, clip->y2, y + height);
	spin_unlock_irqrestore(&helper->damage_lock, flags);

	schedule_work(&helper->damage_work);
}

/*
 * Fault: drm_fb_helper_memory_range_to_clip() finds no damage in a write that lies
 * within one row and reaches its end, so a picture written row by row never shows.
 */
static ssize_t st7920_cure_write(struct fb_info *info, const char __user *buf, size_t count,
				 loff_t *ppos)
{
	ssize_t ret = st7920_helper_ops->fb_write(info, buf, count, ppos);
	u32 pitch = info->fix.line_length, end = *ppos;

	if (ret > 0 && ret <= pitch && end % pitch == 0)
		st7920_compat_damage_area(info, 0, end / pitch - 1, info->var.xres_virtual, 1);

	return ret;
}

/*
 * Fault: the generic helper gives all devices one struct fb_deferred_io, and so one
 * list of dirty pages. One display then takes another's updates.
 */
static void st7920_cure_shared_defio(struct drm_device *drm, struct fb_info *info)
{
#ifndef HAVE_FB_HELPER_DEFIO
	/* The fb_info holds a reference to the DRM device, so this lasts. */
	struct fb_deferred_io *own = drmm_kzalloc(drm, sizeof(*own), GFP_KERNEL);

	/* Too late, if somebody has opened it already */
	if (!own || refcount_read(&info->count) > 1)
		return;

	own->deferred_io = info->fbdefio->deferred_io;
	own->delay = info->fbdefio->delay;
	INIT_LIST_HEAD(&own->pagereflist);
#ifdef HAVE_DEFIO_LOCK
	mutex_init(&own->lock);
#endif
	info->fbdefio = own;
#endif
}

void st7920_compat_client_setup(struct drm_device *drm, unsigned int bpp)
{
	struct fb_ops *const ops = drmm_kmalloc(drm, sizeof(*ops), GFP_KERNEL);
	struct fb_info *info;

	st7920_client_setup(drm, bpp);

	info = drm->fb_helper ? drm->fb_helper->info : NULL;
	if (!ops || !info || !info->fbdefio)
		return;

	st7920_helper_ops = info->fbops;
	*ops = *info->fbops;
	ops->fb_write = st7920_cure_write;

	mutex_lock(&info->lock);
	st7920_cure_shared_defio(drm, info);
	/* Drawing takes no lock, and must find the copy whole. */
	smp_store_release(&info->fbops, ops);
	mutex_unlock(&info->lock);
}

#endif
