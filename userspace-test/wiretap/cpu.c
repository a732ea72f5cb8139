// SPDX-License-Identifier: GPL-2.0-only
/* Measures the guest's CPU: how long it was busy, and how long it spun in delays. */

#include <linux/kprobes.h>
#include <linux/module.h>

#include "wiretap.h"

#define PMU_INSTRUCTIONS_RETIRED	0x08

/* In virtual time an instruction takes 1 ns, and an idle CPU runs none. */
static int get_busy_us(char *buffer, const struct kernel_param *param)
{
	static u64 instructions;

	write_sysreg(PMU_INSTRUCTIONS_RETIRED, pmevtyper0_el0);
	write_sysreg(BIT(0), pmcntenset_el0);
	write_sysreg(BIT(0), pmcr_el0);
	instructions += (u32)(read_sysreg(pmevcntr0_el0) - instructions);

	return sprintf(buffer, "%llu\n", instructions / NSEC_PER_USEC);
}

static const struct kernel_param_ops busy_ops = { .get = get_busy_us };
module_param_cb(busy_us, &busy_ops, NULL, 0444);
MODULE_PARM_DESC(busy_us, "Time that the one CPU was not idle; read it every four busy seconds");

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
