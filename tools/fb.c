// SPDX-License-Identifier: GPL-2.0-only
/* Draws in a panel's framebuffer. Only black and white, which no dither or threshold alters. */

#include <err.h>
#include <fcntl.h>
#include <linux/fb.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "fb.h"
#include "util.h"

void fb_open(struct fb *fb, const struct panel *panel)
{
	struct fb_fix_screeninfo fix;
	struct fb_var_screeninfo var;

	if (panel->fb < 0)
		errx(1, "the panel has no framebuffer: use a kernel with DRM_FBDEV_EMULATION");

	snprintf(fb->path, sizeof(fb->path), "/dev/fb%d", panel->fb);
	fb->fd = open(fb->path, O_WRONLY | O_CLOEXEC);
	if (fb->fd < 0 || ioctl(fb->fd, FBIOGET_FSCREENINFO, &fix) ||
	    ioctl(fb->fd, FBIOGET_VSCREENINFO, &var))
		panel_fail(fb->path);

	fb->width = var.xres;
	fb->height = var.yres;
	fb->bpp = var.bits_per_pixel;
	fb->stride = fix.line_length;
	fb->offset = var.yoffset * fix.line_length;
}

/* In one write, so that the glass gets it as one frame. 1 is white. */
void fb_draw(const struct fb *fb, const struct plane *bits)
{
	unsigned char *frame = allocate(fb->height, fb->stride);
	int x, y;

	for_each_pixel(bits, x, y) {
		unsigned char *pixel = frame + y * fb->stride + x * fb->bpp / 8;

		if (!plane_get(bits, x, y))
			continue;
		if (fb->bpp == 1)
			*pixel |= 0x80 >> x % 8;
		else
			memset(pixel, 0xff, fb->bpp / 8);
	}

	if (pwrite(fb->fd, frame, fb->height * fb->stride, fb->offset) < 0)
		panel_fail(fb->path);
	free(frame);
}

void fb_close(struct fb *fb)
{
	close(fb->fd);
}

/* Leaves no pixel set, if there is a framebuffer. */
void fb_wipe(const struct panel *panel)
{
	struct plane *bits;
	struct fb fb;

	if (panel->fb < 0)
		return;

	fb_open(&fb, panel);
	bits = plane_new(fb.width, fb.height, panel_inverted(panel));
	fb_draw(&fb, bits);
	free(bits);
	fb_close(&fb);
}
