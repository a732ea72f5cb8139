// SPDX-License-Identifier: GPL-2.0-only
/*
 * An SPI controller and a GPIO bank that exist only to tell the host what went
 * over them, and when. Tests steer them through the module's parameters.
 */

#include <linux/module.h>

#include "wiretap.h"

static struct platform_driver *const drivers[] = { &wiretap_gpio_driver, &wiretap_spi_driver };

static int __init wiretap_init(void)
{
	int ret;

	ret = wiretap_open_log();
	if (ret)
		return ret;

	ret = platform_register_drivers(drivers, ARRAY_SIZE(drivers));
	if (ret)
		return ret;

	ret = wiretap_add_bridge();
	if (ret)
		platform_unregister_drivers(drivers, ARRAY_SIZE(drivers));
	else
		wiretap_keep_last_words();

	return ret;
}
module_init(wiretap_init);

static void __exit wiretap_exit(void)
{
	wiretap_drop_last_words();
	wiretap_stop_counting_spins();
	wiretap_stop_intercepting();
	wiretap_remove_bridge();
	platform_unregister_drivers(drivers, ARRAY_SIZE(drivers));
}
module_exit(wiretap_exit);

MODULE_DESCRIPTION("Recording SPI controller and GPIO bank for QEMU");
MODULE_LICENSE("GPL");
