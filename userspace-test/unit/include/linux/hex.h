/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SHIM_LINUX_HEX_H
#define SHIM_LINUX_HEX_H

#include <ctype.h>
#include <linux/types.h>

static inline int hex_to_bin(u8 ch)
{
	return isdigit(ch) ? ch - '0' : isxdigit(ch) ? tolower(ch) - 'a' + 10 : -1;
}

static inline int hex2bin(u8 *out, const char *text, size_t count)
{
	for (; count--; text += 2) {
		if (hex_to_bin(text[0]) < 0 || hex_to_bin(text[1]) < 0)
			return -1;
		*out++ = 16 * hex_to_bin(text[0]) + hex_to_bin(text[1]);
	}

	return 0;
}

#endif
