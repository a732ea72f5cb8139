// SPDX-License-Identifier: GPL-2.0-only
/* DRM driver for the Sitronix ST7920: the life of the module and of a device. */

#include <linux/backlight.h>
#include <linux/debugfs.h>
#include <linux/gpio/consumer.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/nls.h>
#include <linux/platform_device.h>
#include <linux/regulator/consumer.h>
#include <linux/seq_file.h>
#include <linux/spi/spi.h>

#include <drm/drm_atomic_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_file.h>
#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_managed.h>

#include "st7920.h"
#include "st7920-compat.h"

#define ST7920_DEFAULT_THRESHOLD	128
#define ST7920_DEFAULT_REFRESH_MS	10000

static unsigned int st7920_fbdev_bpp = 32;
module_param_named(fbdev_bpp, st7920_fbdev_bpp, uint, 0444);
MODULE_PARM_DESC(fbdev_bpp, "Bits per pixel of /dev/fbN: 32 (default), 16 or 1");

static int st7920_stats_show(struct seq_file *m, void *unused)
{
	struct st7920_device *st7920 = m->private;

	mutex_lock(&st7920->lock);
	seq_printf(m, "frames: %llu\n", st7920->frames);
	seq_printf(m, "frames_skipped: %llu\n", st7920->frames_skipped);
	seq_printf(m, "wire_bytes: %lld\n", atomic64_read(&st7920->bus->bytes));
	seq_printf(m, "bus_errors: %llu\n", st7920->bus_errors);
	mutex_unlock(&st7920->lock);

	return 0;
}
DEFINE_SHOW_ATTRIBUTE(st7920_stats);

static void st7920_debugfs_init(struct drm_minor *minor)
{
	debugfs_create_file("stats", 0444, minor->debugfs_root, to_st7920(minor->dev),
			    &st7920_stats_fops);
}

DEFINE_DRM_GEM_FOPS(st7920_fops);

static const struct drm_driver st7920_drm_driver = {
	DRM_GEM_SHMEM_DRIVER_OPS,
	DRM_FBDEV_SHMEM_DRIVER_OPS,
	ST7920_DRIVER_VERSION,
	.driver_features = DRIVER_ATOMIC | DRIVER_GEM | DRIVER_MODESET,
	.fops = &st7920_fops,
	.debugfs_init = st7920_debugfs_init,
	.name = "st7920",
	.desc = "Sitronix ST7920",
};

static void st7920_unload_table(void *table)
{
	if (IS_REACHABLE(CONFIG_NLS))
		unload_nls(table);
}

static const struct nls_table *st7920_load_table(struct device *dev, char *name, const char *use)
{
	struct nls_table *table = IS_REACHABLE(CONFIG_NLS) ? load_nls(name) : NULL;

	if (table && !devm_add_action_or_reset(dev, st7920_unload_table, table))
		return table;

	dev_info(dev, "cannot load nls_%s, so %s characters show as '?'\n", name, use);

	return NULL;
}

/* The driver does without whatever the kernel lacks. */
static void st7920_load_font(struct device *dev, struct st7920_font *font)
{
	const struct font_desc *vga =
		IS_REACHABLE(CONFIG_FONT_SUPPORT) ? find_font("VGA8x16") : NULL;

	if (vga) {
		font->bitmaps = font_data_buf(vga->data);
		font->bitmap_table = st7920_load_table(dev, "cp437", "accented and box");
	} else {
		dev_info(dev, "the kernel has no 8x16 font, so accented and box characters show as '?'\n");
	}

	if (font->rom == ST7920_ROM_GB2312)
		font->rom_table = st7920_load_table(dev, "cp936", "full-width");
	else if (font->rom == ST7920_ROM_BIG5)
		font->rom_table = st7920_load_table(dev, "cp950", "full-width");
}

static int st7920_get_resources(struct st7920_device *st7920)
{
	struct device *dev = st7920->drm.dev;

	st7920->vdd = devm_regulator_get_optional(dev, "vdd");
	if (st7920->vdd == ERR_PTR(-ENODEV))
		st7920->vdd = NULL;
	if (IS_ERR(st7920->vdd))
		return dev_err_probe(dev, PTR_ERR(st7920->vdd), "vdd-supply must be a regulator\n");

	st7920->backlight = devm_of_find_backlight(dev);
	if (IS_ERR(st7920->backlight))
		return dev_err_probe(dev, PTR_ERR(st7920->backlight),
				     "backlight must be a backlight device\n");

	st7920->reset = devm_gpiod_get_optional(dev, "reset", GPIOD_OUT_HIGH);
	if (IS_ERR(st7920->reset))
		return dev_err_probe(dev, PTR_ERR(st7920->reset),
				     "reset-gpios must be one free GPIO\n");

	return 0;
}

/* After this no commit reaches the worker, which devres stops next. */
static void st7920_unplug(void *drm)
{
	drm_dev_unplug(drm);
	drm_atomic_helper_shutdown(drm);
}

/**
 * st7920_probe - the part of probe that is the same on every bus
 * @dev: the device; devres undoes everything when it is unbound
 * @bus: how to reach the chip
 * @connector_type: a DRM_MODE_CONNECTOR_*
 *
 * Return: 0 or an error.
 */
int st7920_probe(struct device *dev, struct st7920_bus *bus, int connector_type)
{
	struct st7920_device *st7920;
	struct drm_device *drm;
	int ret;

	st7920 = devm_drm_dev_alloc(dev, &st7920_drm_driver, struct st7920_device, drm);
	if (IS_ERR(st7920))
		return PTR_ERR(st7920);

	drm = &st7920->drm;
	dev_set_drvdata(dev, st7920);
	st7920->bus = bus;
	st7920->refresh_ms = ST7920_DEFAULT_REFRESH_MS;
	st7920->scene.picture.threshold = ST7920_DEFAULT_THRESHOLD;
	st7920_text_clear(st7920->scene.cells);

	ret = drmm_mutex_init(drm, &st7920->lock);
	if (ret)
		return ret;

	ret = st7920_read_properties(st7920);
	if (ret)
		return ret;

	ret = st7920_get_resources(st7920);
	if (ret)
		return ret;

	st7920_load_font(dev, &st7920->scene.font);

	ret = st7920_worker_init(st7920);
	if (ret)
		return ret;

	ret = st7920_kms_init(st7920, connector_type);
	if (ret)
		return ret;

	ret = drm_dev_register(drm, 0);
	if (ret)
		return ret;

	ret = devm_add_action_or_reset(dev, st7920_unplug, drm);
	if (ret)
		return ret;

	ret = st7920_fbdev_setup(st7920, st7920_fbdev_bpp);
	if (ret)
		return ret;

	st7920_worker_start(st7920);

	return 0;
}

void st7920_shutdown(struct device *dev)
{
	struct st7920_device *st7920 = dev_get_drvdata(dev);

	drm_atomic_helper_shutdown(&st7920->drm);
	st7920_worker_stop(st7920);
}

/*
 * Commits reach only the scene, so the KMS state can stay as it is. That also
 * avoids drm_mode_config_helper_suspend(), which warns on early 6.8 kernels
 * unless the driver polls its connectors.
 */
static int st7920_suspend(struct device *dev)
{
	st7920_worker_stop(dev_get_drvdata(dev));

	return 0;
}

static int st7920_resume(struct device *dev)
{
	st7920_worker_start(dev_get_drvdata(dev));

	return 0;
}

const struct dev_pm_ops st7920_pm_ops = {
	SYSTEM_SLEEP_PM_OPS(st7920_suspend, st7920_resume)
};

const struct attribute_group *st7920_groups[] = {
	&st7920_text_group,
	&st7920_settings_group,
	NULL
};

const struct of_device_id st7920_of_match[] = {
	{ .compatible = "sitronix,st7920" },
	{ }
};
MODULE_DEVICE_TABLE(of, st7920_of_match);

static int __init st7920_init(void)
{
	int ret;

	if (st7920_fbdev_bpp != 32 && st7920_fbdev_bpp != 16 && st7920_fbdev_bpp != 1) {
		pr_err("st7920: fbdev_bpp must be 32, 16 or 1\n");
		return -EINVAL;
	}

	ret = platform_driver_register(&st7920_parallel_driver);
	if (ret || !IS_ENABLED(CONFIG_SPI_MASTER))
		return ret;

	ret = spi_register_driver(&st7920_spi_driver);
	if (ret)
		platform_driver_unregister(&st7920_parallel_driver);

	return ret;
}
module_init(st7920_init);

static void __exit st7920_exit(void)
{
	if (IS_ENABLED(CONFIG_SPI_MASTER))
		spi_unregister_driver(&st7920_spi_driver);
	platform_driver_unregister(&st7920_parallel_driver);
}
module_exit(st7920_exit);

MODULE_DESCRIPTION("DRM driver for Sitronix ST7920 LCDs");
MODULE_LICENSE("GPL");
