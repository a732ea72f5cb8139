/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The device, and how the parts of the driver reach each other:
 *
 *	kms, fbdev --+
 *	             +--> scene --> worker: render, plan --> spi or parallel
 *	sysfs -------+
 */

#ifndef ST7920_H
#define ST7920_H

#include <linux/fb.h>
#include <linux/mutex.h>
#include <linux/notifier.h>
#include <linux/workqueue.h>

#include <drm/drm_connector.h>
#include <drm/drm_crtc.h>
#include <drm/drm_device.h>
#include <drm/drm_encoder.h>
#include <drm/drm_modes.h>
#include <drm/drm_plane.h>

#include "st7920-bus.h"
#include "st7920-icon.h"
#include "st7920-scene.h"
#include "st7920-text.h"

#define ST7920_REFRESH_HZ	60

/* text, line1 to line4, cgram1 to cgram4 */
#define ST7920_STREAMS	(1 + 2 * ST7920_LINES + ST7920_ICONS)

/**
 * struct st7920_stream - a value that is arriving in several writes
 * @file: the open file that is writing it; only ever compared
 * @overtaken: the one that was, until @file began; only ever compared
 * @pos: where @file's next write must be
 * @before: the value to go back to, should this one turn out bad
 * @text: the parser for text and lines
 * @icon: the parser for icons
 */
struct st7920_stream {
	const struct file *file;
	const struct file *overtaken;
	loff_t pos;
	u8 before[ST7920_MAX_CELLS * sizeof(u32)];
	union {
		struct st7920_text_parser text;
		struct st7920_icon_parser icon;
	};
};

/**
 * struct st7920_worker - the state of the one work item that talks to the chip
 * @queue: runs @work
 * @work: the work item
 * @powered: the chip is started, not in standby
 * @vdd_notifier: sets @vdd_lost
 * @vdd_lost: the supply has been off since we released it
 * @known: how much is known of the chip
 * @backlit: the backlight is on
 * @was_on: the last pass was asked to show something
 * @repaired: when the last repair began, in jiffies
 * @repair_time: how long it took
 * @backoff: how long the bus rests after the last error, or 0 if it works
 * @failed: when that error was, in jiffies
 * @wanted: what the chip should hold
 * @shown: what was last sent to it
 * @plan: the steps between the two
 */
struct st7920_worker {
	struct workqueue_struct *queue;
	struct delayed_work work;
	bool powered;
	struct notifier_block vdd_notifier;
	bool vdd_lost;
	enum st7920_knowledge known;
	bool backlit;
	bool was_on;
	unsigned long repaired;
	unsigned long repair_time;
	unsigned long backoff;
	unsigned long failed;
	struct st7920_ram wanted;
	struct st7920_ram shown;
	struct st7920_plan plan;
};

struct st7920_device {
	struct drm_device drm;
	struct drm_display_mode mode;
	struct drm_plane plane;
	struct drm_crtc crtc;
	struct drm_encoder encoder;
	struct drm_connector connector;
	ktime_t last_flip;

#ifdef CONFIG_DRM_FBDEV_EMULATION
	const struct fb_ops *helper_fb_ops;
	struct fb_deferred_io defio;
#endif

	struct st7920_bus *bus;
	struct gpio_desc *reset;
	struct regulator *vdd;
	struct backlight_device *backlight;

	struct st7920_worker worker;

	/* Guards all below. Never held across I/O, so that nobody waits for the bus. */
	struct mutex lock;
	struct st7920_scene scene;
	struct st7920_stream streams[ST7920_STREAMS];
	unsigned long cursor_moved;	/* in jiffies */
	unsigned int refresh_ms;
	bool refresh;			/* asked for, and not yet begun */
	bool blanked;			/* by KMS */
	bool stopped;			/* by suspend, shutdown or removal */
	bool new_frame;			/* the worker has not seen the picture */
	u64 frames;
	u64 frames_skipped;
	u64 bus_errors;
};

static inline struct st7920_device *to_st7920(struct drm_device *drm)
{
	return container_of(drm, struct st7920_device, drm);
}

/* st7920-drv.c */
extern const struct of_device_id st7920_of_match[];
extern const struct dev_pm_ops st7920_pm_ops;
extern const struct attribute_group *st7920_groups[];
int st7920_probe(struct device *dev, struct st7920_bus *bus, int connector_type);
void st7920_shutdown(struct device *dev);

/* Probe may load NLS modules, which an asynchronous one must not wait for. */
#define ST7920_DEVICE_DRIVER {				\
	.name = "st7920",				\
	.of_match_table = st7920_of_match,		\
	.dev_groups = st7920_groups,			\
	.pm = pm_sleep_ptr(&st7920_pm_ops),		\
	.probe_type = PROBE_FORCE_SYNCHRONOUS,		\
}

/* st7920-fbdev.c */
#ifdef CONFIG_DRM_FBDEV_EMULATION
int st7920_fbdev_setup(struct st7920_device *st7920, unsigned int bpp);
void st7920_fbdev_damage(struct fb_info *info, u32 y, u32 height);
#else
static inline int st7920_fbdev_setup(struct st7920_device *st7920, unsigned int bpp)
{
	return 0;
}
#endif

/* st7920-fbdev-mono.c */
void st7920_fbdev_use_mono(struct fb_ops *const ops);

/* st7920-kms.c */
int st7920_kms_init(struct st7920_device *st7920, int connector_type);

/* st7920-parallel.c */
extern struct platform_driver st7920_parallel_driver;

/* st7920-properties.c */
int st7920_read_properties(struct st7920_device *st7920);

/* st7920-spi.c */
extern struct spi_driver st7920_spi_driver;

/* st7920-sysfs-settings.c */
extern const struct attribute_group st7920_settings_group;

/* st7920-sysfs-text.c */
extern const struct attribute_group st7920_text_group;

/* st7920-worker.c */
int st7920_worker_init(struct st7920_device *st7920);
void st7920_worker_wake(struct st7920_device *st7920);
void st7920_worker_start(struct st7920_device *st7920);
void st7920_worker_stop(struct st7920_device *st7920);

#endif
