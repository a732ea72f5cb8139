// SPDX-License-Identifier: GPL-2.0-only
/*
 * The console's drawing at 1 bpp. DRM_FORMAT_C1 has its leftmost pixel in bit 7,
 * but on a little-endian CPU fbdev's own routines put it in bit 0, which mirrors
 * every character.
 */

#include <drm/drm_fb_helper.h>

#include "st7920-fbdev-mono.h"

static void st7920_mono_damage(struct fb_info *info, u32 y, u32 height)
{
	u32 end = min(y + height, info->var.yres_virtual);

	if (y < end)
		drm_fb_helper_damage_area(info, 0, y, info->var.xres_virtual, end - y);
}

static u8 *st7920_mono_byte(struct fb_info *info, u32 x, u32 y)
{
	if (x >= info->var.xres_virtual || y >= info->var.yres_virtual)
		return NULL;

	return (u8 *)info->screen_buffer + y * info->fix.line_length + x / 8;
}

static bool st7920_mono_get(struct fb_info *info, u32 x, u32 y)
{
	u8 *byte = st7920_mono_byte(info, x, y);

	return byte && *byte & 0x80 >> x % 8;
}

static void st7920_mono_put(struct fb_info *info, u32 x, u32 y, bool white)
{
	u8 *byte = st7920_mono_byte(info, x, y);
	u8 bit = 0x80 >> x % 8;

	if (byte)
		*byte = white ? *byte | bit : *byte & ~bit;
}

void st7920_mono_fillrect(struct fb_info *info, const struct fb_fillrect *rect)
{
	u32 x, y;

	for (y = rect->dy; y < rect->dy + rect->height; y++)
		for (x = rect->dx; x < rect->dx + rect->width; x++)
			st7920_mono_put(info, x, y, (rect->color & 1) ^
					(rect->rop == ROP_XOR && st7920_mono_get(info, x, y)));

	st7920_mono_damage(info, rect->dy, rect->height);
}

void st7920_mono_copyarea(struct fb_info *info, const struct fb_copyarea *area)
{
	u32 i, j;

	/* The two may overlap, so start at the edge that the area moves towards. */
	for (j = 0; j < area->height; j++) {
		u32 y = area->dy > area->sy ? area->height - 1 - j : j;

		for (i = 0; i < area->width; i++) {
			u32 x = area->dx > area->sx ? area->width - 1 - i : i;

			st7920_mono_put(info, area->dx + x, area->dy + y,
					st7920_mono_get(info, area->sx + x, area->sy + y));
		}
	}

	st7920_mono_damage(info, area->dy, area->height);
}

static bool st7920_mono_image_pixel(const struct fb_image *image, u32 x, u32 y)
{
	u8 bits;

	/* The boot logo has a byte for each pixel. */
	if (image->depth != 1)
		return image->data[y * image->width + x] & 1;

	bits = image->data[y * DIV_ROUND_UP(image->width, 8) + x / 8];

	return (bits & 0x80 >> x % 8 ? image->fg_color : image->bg_color) & 1;
}

void st7920_mono_imageblit(struct fb_info *info, const struct fb_image *image)
{
	u32 x, y;

	for (y = 0; y < image->height; y++)
		for (x = 0; x < image->width; x++)
			st7920_mono_put(info, image->dx + x, image->dy + y,
					st7920_mono_image_pixel(image, x, y));

	st7920_mono_damage(info, image->dy, image->height);
}
