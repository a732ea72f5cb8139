// SPDX-License-Identifier: GPL-2.0-only

#include <linux/nls.h>

#include "fonts.h"
#include "unit.h"

static int put_code(u16 code, unsigned char *out, int room)
{
	int len = code > 0xff ? 2 : 1;

	if (!code)
		return -EINVAL;
	if (room < len)
		return -ENAMETOOLONG;

	out[0] = code >> 8;
	out[len - 1] = code;

	return len;
}

static int to_cp437(u16 ch, unsigned char *out, int room)
{
	return put_code(cp437_codes[ch], out, room);
}

static int to_cp936(u16 ch, unsigned char *out, int room)
{
	return put_code(cp936_codes[ch], out, room);
}

static int to_cp950(u16 ch, unsigned char *out, int room)
{
	return put_code(cp950_codes[ch], out, room);
}

struct st7920_font whole_font(enum st7920_rom rom)
{
	static const struct nls_table cp437 = { to_cp437 }, cp936 = { to_cp936 },
				      cp950 = { to_cp950 };
	static const struct nls_table *const tables[] = {
		[ST7920_ROM_GB2312] = &cp936,
		[ST7920_ROM_BIG5] = &cp950,
		[ST7920_ROM_NONE] = NULL,
	};
	static u8 bitmaps[256 * ST7920_CELL_HEIGHT];

	randomize(bitmaps, sizeof(bitmaps));

	return (struct st7920_font){
		.rom = rom,
		.rom_table = tables[rom],
		.bitmaps = bitmaps,
		.bitmap_table = &cp437,
	};
}
