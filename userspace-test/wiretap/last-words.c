// SPDX-License-Identifier: GPL-2.0-only
/*
 * Hands the kernel's log to the host as the machine stops. The console misses its
 * end if a task that will never run again holds the console's lock.
 */

#include <linux/kmsg_dump.h>

#include "semihost.h"
#include "wiretap.h"

static struct kmsg_dump_iter iter;

static void dump(void)
{
	long file = semihost_open("last-words", SEMIHOST_APPEND);
	static char line[2048];
	size_t len;

	while (kmsg_dump_get_line(&iter, false, line, sizeof(line), &len))
		semihost(SEMIHOST_WRITE, file, (long)line, len);
}

/* The arguments' types differ between kernels. */
static struct kmsg_dumper dumper = { .dump = (void *)dump, .max_reason = KMSG_DUMP_SHUTDOWN };

void wiretap_keep_last_words(void)
{
	kmsg_dump_rewind(&iter);
	iter.cur_seq = iter.next_seq;
	WARN_ON(kmsg_dump_register(&dumper));
}

void wiretap_drop_last_words(void)
{
	kmsg_dump_unregister(&dumper);
}
