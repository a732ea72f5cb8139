// SPDX-License-Identifier: GPL-2.0-only
/* Sets up DRM's fbdev emulation, and adapts it to a small second display. */

#include <drm/drm_client.h>
#include <drm/drm_fb_helper.h>
#include <drm/drm_managed.h>

#include "st7920.h"
#include "st7920-compat.h"

/* The helper collects writes through mmap for 50 ms, longer than a frame takes. */
#define ST7920_MMAP_DELAY_MS	8

/**
 * st7920_fbdev_damage - have the helper flush some rows; safe in any context
 * @info: the framebuffer
 * @y: the first row
 * @height: how many
 */
void st7920_fbdev_damage(struct fb_info *info, u32 y, u32 height)
{
	struct drm_fb_helper *helper = info->par;
	struct drm_clip_rect *clip = &helper->damage_clip;
	u32 end = min(y + height, info->var.yres_virtual);
	unsigned long flags;

	/* In a panic, a stopped CPU may hold the workqueue's lock. */
	if (y >= end || oops_in_progress)
		return;

	spin_lock_irqsave(&helper->damage_lock, flags);
	clip->x1 = 0;
	clip->x2 = info->var.xres_virtual;
	clip->y1 = min_t(u32, clip->y1, y);
	clip->y2 = max_t(u32, clip->y2, end);
	spin_unlock_irqrestore(&helper->damage_lock, flags);

	schedule_work(&helper->damage_work);
}

static const struct fb_ops *st7920_helper_ops(struct fb_info *info)
{
	struct drm_fb_helper *helper = info->par;

	return to_st7920(helper->dev)->helper_fb_ops;
}

/*
 * Many kernels find no damage in a write that lies within one row and reaches its
 * end, so a picture written row by row would never show.
 */
static ssize_t st7920_fb_write(struct fb_info *info, const char __user *buf, size_t count,
			       loff_t *ppos)
{
	ssize_t ret = st7920_helper_ops(info)->fb_write(info, buf, count, ppos);
	u32 pitch = info->fix.line_length, end = *ppos;

	if (ret > 0 && ret <= pitch && end % pitch == 0)
		st7920_fbdev_damage(info, end / pitch - 1, 1);

	return ret;
}

static void st7920_fb_destroy(struct fb_info *info)
{
	st7920_return_pages(info);
	st7920_helper_ops(info)->fb_destroy(info);
}

/**
 * st7920_fbdev_setup - create /dev/fbN and put it on the glass
 * @st7920: the device, registered
 * @bpp: 32, 16 or 1
 *
 * Return: 0, also if the helper made no framebuffer, or -ENOMEM.
 */
int st7920_fbdev_setup(struct st7920_device *st7920, unsigned int bpp)
{
	struct drm_device *drm = &st7920->drm;
	struct fb_ops *const ops = drmm_kmalloc(drm, sizeof(*ops), GFP_KERNEL);
	struct fb_info *info;

	if (!ops)
		return -ENOMEM;

	st7920_client_setup(drm, bpp);

	info = drm->fb_helper ? st7920_fb_info(drm->fb_helper) : NULL;
	if (!info || !info->fbdefio)
		return 0;

	/* The fb_info holds a reference to the DRM device, so what we lend it lasts. */
	mutex_lock(&info->lock);
	st7920_unshare_defio(info, &st7920->defio);
	info->fbdefio->delay = msecs_to_jiffies(ST7920_MMAP_DELAY_MS);

	st7920->helper_fb_ops = info->fbops;
	*ops = *info->fbops;
	ops->fb_write = st7920_fb_write;
	ops->fb_destroy = st7920_fb_destroy;
	if (info->var.bits_per_pixel == 1)
		st7920_fbdev_use_mono(ops);
	/* Drawing takes no lock, and must find the copy whole. */
	smp_store_release(&info->fbops, ops);
	mutex_unlock(&info->lock);

	/* A console that has already moved in draws itself again on resume. */
	if (info->var.bits_per_pixel == 1) {
		drm_fb_helper_set_suspend_unlocked(drm->fb_helper, true);
		drm_fb_helper_set_suspend_unlocked(drm->fb_helper, false);
	}

	/*
	 * fbcon sets a mode only on the first framebuffer. If this fails, a KMS program
	 * got there first, and the helper sets the mode when that one leaves.
	 */
	drm_client_modeset_commit(&drm->fb_helper->client);

	return 0;
}
