// SPDX-License-Identifier: GPL-2.0-only
/* The display pipeline: one plane, CRTC, encoder and connector. */

#include <linux/delay.h>
#include <linux/dma-direction.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_damage_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem_atomic_helper.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_probe_helper.h>
#include <drm/drm_vblank.h>

#include "st7920.h"
#include "st7920-compat.h"

static const u32 st7920_formats[] = {
	DRM_FORMAT_XRGB8888,
	DRM_FORMAT_RGB565,
	DRM_FORMAT_R8,
	DRM_FORMAT_R1,
	/* What fbdev calls 1 bpp. Index 0 is black and 1 is white. */
	DRM_FORMAT_C1,
};

static int st7920_plane_atomic_check(struct drm_plane *plane, struct drm_atomic_commit *state)
{
	struct drm_plane_state *plane_state = drm_atomic_get_new_plane_state(state, plane);
	struct drm_crtc_state *crtc_state = NULL;

	if (plane_state->crtc)
		crtc_state = drm_atomic_get_new_crtc_state(state, plane_state->crtc);

	return drm_atomic_helper_check_plane_state(plane_state, crtc_state, DRM_PLANE_NO_SCALING,
						   DRM_PLANE_NO_SCALING, false, false);
}

static void st7920_capture(struct st7920_device *st7920, struct drm_plane_state *old_state,
			   struct drm_plane_state *state)
{
	struct st7920_source source = {
		.pixels = to_drm_shadow_plane_state(state)->data[0].vaddr,
		.format = state->fb->format->format,
		.pitch = state->fb->pitches[0],
		.x = state->src.x1 >> 16,
		.y = state->src.y1 >> 16,
	};
	struct st7920_scene *scene = &st7920->scene;
	struct drm_atomic_helper_damage_iter iter;
	struct drm_rect shown, clip;

	/* The iterator rounds a fractional source outwards, past the size of the glass. */
	drm_rect_init(&shown, source.x, source.y, st7920->mode.hdisplay, st7920->mode.vdisplay);

	/* The picture was wiped when the plane went off, whatever the damage says. */
	if (!old_state->visible) {
		st7920_picture_capture(&scene->picture, &scene->glass, &source, &shown);
		return;
	}

	drm_atomic_helper_damage_iter_init(&iter, old_state, state);
	drm_atomic_for_each_plane_damage(&iter, &clip)
		if (drm_rect_intersect(&clip, &shown))
			st7920_picture_capture(&scene->picture, &scene->glass, &source, &clip);
}

static void st7920_plane_atomic_update(struct drm_plane *plane, struct drm_atomic_commit *state)
{
	struct drm_plane_state *old_state = drm_atomic_get_old_plane_state(state, plane);
	struct drm_plane_state *new_state = drm_atomic_get_new_plane_state(state, plane);
	struct drm_framebuffer *fb = new_state->visible ? new_state->fb : NULL;
	struct st7920_device *st7920 = to_st7920(plane->dev);
	int idx;

	if (!drm_dev_enter(plane->dev, &idx))
		return;

	if (fb && drm_gem_fb_begin_cpu_access(fb, DMA_FROM_DEVICE))
		goto exit;

	mutex_lock(&st7920->lock);
	if (fb)
		st7920_capture(st7920, old_state, new_state);
	else
		memset(st7920->scene.picture.luma, 0, sizeof(st7920->scene.picture.luma));
	st7920->frames_skipped += st7920->new_frame;
	st7920->new_frame = true;
	st7920_worker_wake(st7920);
	mutex_unlock(&st7920->lock);

	if (fb)
		drm_gem_fb_end_cpu_access(fb, DMA_FROM_DEVICE);
exit:
	drm_dev_exit(idx);
}

static const struct drm_plane_helper_funcs st7920_plane_helper_funcs = {
	DRM_GEM_SHADOW_PLANE_HELPER_FUNCS,
	.atomic_check = st7920_plane_atomic_check,
	.atomic_update = st7920_plane_atomic_update,
};

static const struct drm_plane_funcs st7920_plane_funcs = {
	DRM_GEM_SHADOW_PLANE_FUNCS,
	.update_plane = drm_atomic_helper_update_plane,
	.disable_plane = drm_atomic_helper_disable_plane,
	.destroy = drm_plane_cleanup,
};

static enum drm_mode_status st7920_crtc_mode_valid(struct drm_crtc *crtc,
						   const struct drm_display_mode *mode)
{
	return drm_crtc_helper_mode_valid_fixed(crtc, mode, &to_st7920(crtc->dev)->mode);
}

/* Serves both ways, so that a modeset from active to active never blanks. */
static void st7920_crtc_atomic_switch(struct drm_crtc *crtc, struct drm_atomic_commit *state)
{
	struct st7920_device *st7920 = to_st7920(crtc->dev);
	int idx;

	if (!drm_dev_enter(crtc->dev, &idx))
		return;

	mutex_lock(&st7920->lock);
	st7920->blanked = !drm_atomic_get_new_crtc_state(state, crtc)->active;
	st7920_worker_wake(st7920);
	mutex_unlock(&st7920->lock);
	drm_dev_exit(idx);
}

/* As against mere damage, such as the console's, which must never be held up */
static bool st7920_is_flip(struct st7920_device *st7920, struct drm_atomic_commit *state)
{
	struct drm_pending_vblank_event *event =
		drm_atomic_get_new_crtc_state(state, &st7920->crtc)->event;
	struct drm_plane_state *old_plane = drm_atomic_get_old_plane_state(state, &st7920->plane);

	if (event && (event->base.file_priv || event->base.fence))
		return true;

	return old_plane &&
	       old_plane->fb != drm_atomic_get_new_plane_state(state, &st7920->plane)->fb;
}

/*
 * With no vblank the helpers complete a flip at once, and a flip loop would spin.
 * A vblank timer would delay all fbdev damage too. So hold back only a flip that
 * comes too soon after the last; its pixels are already on their way.
 */
static void st7920_crtc_atomic_flush(struct drm_crtc *crtc, struct drm_atomic_commit *state)
{
	struct st7920_device *st7920 = to_st7920(crtc->dev);
	ktime_t due, now = ktime_get();
	s64 us;

	if (!st7920_is_flip(st7920, state))
		return;

	due = ktime_add_ns(st7920->last_flip, NSEC_PER_SEC / ST7920_REFRESH_HZ);
	us = ktime_us_delta(due, now);
	st7920->last_flip = max(due, now);

	if (us > 0)
		usleep_range(us, us + 100);
}

static const struct drm_crtc_helper_funcs st7920_crtc_helper_funcs = {
	.mode_valid = st7920_crtc_mode_valid,
	.atomic_enable = st7920_crtc_atomic_switch,
	.atomic_disable = st7920_crtc_atomic_switch,
	.atomic_flush = st7920_crtc_atomic_flush,
};

static const struct drm_crtc_funcs st7920_crtc_funcs = {
	ST7920_CRTC_FIRST_STATE,
	.destroy = drm_crtc_cleanup,
	.set_config = drm_atomic_helper_set_config,
	.page_flip = drm_atomic_helper_page_flip,
	.atomic_duplicate_state = drm_atomic_helper_crtc_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_crtc_destroy_state,
};

static int st7920_connector_get_modes(struct drm_connector *connector)
{
	return drm_connector_helper_get_modes_fixed(connector, &to_st7920(connector->dev)->mode);
}

static const struct drm_connector_helper_funcs st7920_connector_helper_funcs = {
	.get_modes = st7920_connector_get_modes,
};

static const struct drm_connector_funcs st7920_connector_funcs = {
	ST7920_CONNECTOR_FIRST_STATE,
	.fill_modes = drm_helper_probe_single_connector_modes,
	.destroy = drm_connector_cleanup,
	.atomic_duplicate_state = drm_atomic_helper_connector_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_connector_destroy_state,
};

static const struct drm_mode_config_funcs st7920_mode_config_funcs = {
	.fb_create = drm_gem_fb_create_with_dirty,
	.atomic_check = drm_atomic_helper_check,
	.atomic_commit = drm_atomic_helper_commit,
};

/*
 * After hw_done the next commit may free this one's new states, yet the stock
 * tail reads them to wait for a vblank. We have none, and nothing scans the old
 * buffer out, so finish everything first.
 */
static void st7920_atomic_commit_tail(struct drm_atomic_commit *state)
{
	struct drm_device *drm = state->dev;

	drm_atomic_helper_commit_modeset_disables(drm, state);
	drm_atomic_helper_commit_planes(drm, state, 0);
	drm_atomic_helper_commit_modeset_enables(drm, state);
	drm_atomic_helper_fake_vblank(state);
	drm_atomic_helper_cleanup_planes(drm, state);
	drm_atomic_helper_commit_hw_done(state);
}

static const struct drm_mode_config_helper_funcs st7920_mode_config_helper_funcs = {
	.atomic_commit_tail = st7920_atomic_commit_tail,
};

/**
 * st7920_kms_init - create the pipeline
 * @st7920: the device, with its mode
 * @connector_type: a DRM_MODE_CONNECTOR_*
 *
 * Return: 0 or an error.
 */
int st7920_kms_init(struct st7920_device *st7920, int connector_type)
{
	struct drm_device *drm = &st7920->drm;
	int ret;

	ret = drmm_mode_config_init(drm);
	if (ret)
		return ret;

	drm->mode_config.min_width = st7920->mode.hdisplay;
	drm->mode_config.min_height = st7920->mode.vdisplay;
	drm->mode_config.max_width = DRM_SHADOW_PLANE_MAX_WIDTH;
	drm->mode_config.max_height = DRM_SHADOW_PLANE_MAX_HEIGHT;
	drm->mode_config.preferred_depth = 24;
	drm->mode_config.funcs = &st7920_mode_config_funcs;
	drm->mode_config.helper_private = &st7920_mode_config_helper_funcs;

	ret = drm_universal_plane_init(drm, &st7920->plane, 0, &st7920_plane_funcs, st7920_formats,
				       ARRAY_SIZE(st7920_formats), NULL, DRM_PLANE_TYPE_PRIMARY,
				       NULL);
	if (ret)
		return ret;
	drm_plane_helper_add(&st7920->plane, &st7920_plane_helper_funcs);
	drm_plane_enable_fb_damage_clips(&st7920->plane);

	ret = drm_crtc_init_with_planes(drm, &st7920->crtc, &st7920->plane, NULL,
					&st7920_crtc_funcs, NULL);
	if (ret)
		return ret;
	drm_crtc_helper_add(&st7920->crtc, &st7920_crtc_helper_funcs);

	ret = drmm_encoder_init(drm, &st7920->encoder, NULL, DRM_MODE_ENCODER_NONE, NULL);
	if (ret)
		return ret;
	st7920->encoder.possible_crtcs = drm_crtc_mask(&st7920->crtc);

	ret = drm_connector_init(drm, &st7920->connector, &st7920_connector_funcs, connector_type);
	if (ret)
		return ret;
	drm_connector_helper_add(&st7920->connector, &st7920_connector_helper_funcs);

	ret = drm_connector_attach_encoder(&st7920->connector, &st7920->encoder);
	if (ret)
		return ret;

	/* This cannot report a failure. */
	drm_mode_config_reset(drm);
	if (!st7920->plane.state || !st7920->crtc.state || !st7920->connector.state)
		return -ENOMEM;

	return 0;
}
