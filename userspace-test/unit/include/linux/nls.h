/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SHIM_LINUX_NLS_H
#define SHIM_LINUX_NLS_H

#include <linux/types.h>

#define MAX_WCHAR_T		0xffff
#define NLS_MAX_CHARSET_SIZE	6

struct nls_table {
	/* The kernel's wchar_t has 16 bits. */
	int (*uni2char)(u16 uni, unsigned char *out, int boundlen);
};

#endif
