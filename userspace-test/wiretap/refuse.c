// SPDX-License-Identifier: GPL-2.0-only
/* Makes one call from the driver into the kernel fail, without running it. */

#include <linux/kallsyms.h>
#include <linux/kprobes.h>
#include <linux/module.h>

#include "wiretap.h"

static unsigned int refusals_left;
module_param(refusals_left, uint, 0444);
MODULE_PARM_DESC(refusals_left, "1 until the call has been refused");

static struct kprobe probe;
static char name[64];
static unsigned int skip;
static long result;

static int on_call(struct kprobe *probe, struct pt_regs *regs)
{
	unsigned long back = procedure_link_pointer(regs);
	char caller[KSYM_SYMBOL_LEN];

	sprint_symbol(caller, back);
	if (!refusals_left || !strstr(caller, "[st7920]") || skip--)
		return 0;

	refusals_left = 0;
	regs_set_return_value(regs, result);
	instruction_pointer_set(regs, back);

	return 1;
}

void wiretap_stop_refusing(void)
{
	if (probe.addr)
		unregister_kprobe(&probe);
	probe = (struct kprobe){ .symbol_name = name, .pre_handler = on_call };
}

static int refuse_call(const char *value, const struct kernel_param *param)
{
	int ret;

	wiretap_stop_refusing();
	if (sscanf(value, "%63s %ld %u", name, &result, &skip) != 3)
		return 0;

	refusals_left = 1;
	ret = register_kprobe(&probe);
	if (ret)
		probe.addr = NULL;

	return ret;
}

static const struct kernel_param_ops refuse_ops = { .set = refuse_call };
module_param_cb(refuse_call, &refuse_ops, NULL, 0200);
MODULE_PARM_DESC(refuse_call, "A function, its result, and how many calls to let through first");
