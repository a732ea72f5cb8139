// SPDX-License-Identifier: GPL-2.0-only
/* Measures the guest's CPU: how long it was busy, and how long it spun in delays. */

#include <linux/kernel_stat.h>
#include <linux/kprobes.h>
#include <linux/module.h>
#include <linux/tick.h>

#include "wiretap.h"

static int get_busy_us(char *buffer, const struct kernel_param *param)
{
	u64 now, idle = get_cpu_idle_time_us(0, &now);

	return sprintf(buffer, "%llu\n", now - idle - get_cpu_iowait_time_us(0, NULL));
}

static const struct kernel_param_ops busy_ops = { .get = get_busy_us };
module_param_cb(busy_us, &busy_ops, NULL, 0444);
MODULE_PARM_DESC(busy_us, "Time that CPU 0 was not idle");

static unsigned long spin_ns;
module_param(spin_ns, ulong, 0444);
MODULE_PARM_DESC(spin_ns, "Time asked of udelay() and ndelay() since count_spins was written");

static int on_delay(struct kprobe *probe, struct pt_regs *regs);

/* The first takes 2^-32 seconds. The compiler inlines it into the others. */
static struct kprobe delays[] = {
	{ .symbol_name = "__const_udelay", .pre_handler = on_delay },
	{ .symbol_name = "__udelay", .pre_handler = on_delay },
	{ .symbol_name = "__ndelay", .pre_handler = on_delay },
};

static unsigned int probed;

static int on_delay(struct kprobe *probe, struct pt_regs *regs)
{
	u64 amount = regs_get_kernel_argument(regs, 0);

	if (probe == &delays[0])
		spin_ns += amount * NSEC_PER_SEC >> 32;
	else
		spin_ns += probe == &delays[1] ? amount * NSEC_PER_USEC : amount;

	return 0;
}

void wiretap_stop_counting_spins(void)
{
	while (probed)
		unregister_kprobe(&delays[--probed]);
}

static int count_spins(const char *value, const struct kernel_param *param)
{
	int ret = 0;

	while (probed < ARRAY_SIZE(delays) && !ret) {
		ret = register_kprobe(&delays[probed]);
		probed += !ret;
	}

	return ret;
}

static const struct kernel_param_ops count_ops = { .set = count_spins };
module_param_cb(count_spins, &count_ops, NULL, 0200);
MODULE_PARM_DESC(count_spins, "Write to start counting, which itself costs CPU");
