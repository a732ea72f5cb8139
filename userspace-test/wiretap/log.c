// SPDX-License-Identifier: GPL-2.0-only
/*
 * An SPI controller and a GPIO bank that exist only to tell the host what went
 * over them, and when. Tests steer them through the module's parameters.
 */

#include <linux/ktime.h>
#include <linux/module.h>

#include "semihost.h"
#include "wiretap.h"

static long wire;

static unsigned long traffic;
module_param(traffic, ulong, 0444);
MODULE_PARM_DESC(traffic, "Changes whenever something is logged");

void wiretap_log(const struct wiretap_event *events, unsigned int count)
{
	WARN_ON_ONCE(semihost(SEMIHOST_WRITE, wire, (long)events, count * sizeof(*events)));
	traffic++;
}

void wiretap_log_line(unsigned int line, bool level)
{
	struct wiretap_event event = {
		.ns = ktime_get_ns(), .kind = WIRETAP_LINE, .a = line, .b = level,
	};

	wiretap_log(&event, 1);
}

static int set_mark(const char *value, const struct kernel_param *param)
{
	struct wiretap_event event = { .ns = ktime_get_ns(), .kind = WIRETAP_MARK };

	wiretap_log(&event, 1);

	return 0;
}

static const struct kernel_param_ops mark_ops = { .set = set_mark };
module_param_cb(mark, &mark_ops, NULL, 0200);
MODULE_PARM_DESC(mark, "Write to log the time");

static struct platform_driver *const drivers[] = { &wiretap_gpio_driver, &wiretap_spi_driver };

static int __init wiretap_init(void)
{
	int ret;

	wire = semihost_open("wire", SEMIHOST_APPEND);
	if (wire < 0)
		return -EIO;

	ret = platform_register_drivers(drivers, ARRAY_SIZE(drivers));
	if (ret)
		return ret;

	ret = wiretap_add_bridge();
	if (ret)
		platform_unregister_drivers(drivers, ARRAY_SIZE(drivers));

	return ret;
}
module_init(wiretap_init);

static void __exit wiretap_exit(void)
{
	wiretap_stop_counting_spins();
	wiretap_stop_intercepting();
	wiretap_remove_bridge();
	platform_unregister_drivers(drivers, ARRAY_SIZE(drivers));
}
module_exit(wiretap_exit);

MODULE_DESCRIPTION("Recording SPI controller and GPIO bank for QEMU");
MODULE_LICENSE("GPL");
