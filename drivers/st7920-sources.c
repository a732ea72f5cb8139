// SPDX-License-Identifier: GPL-2.0-only
/* Gets the sources of characters from the kernel. */

#include <linux/device.h>
#include <linux/font.h>
#include <linux/nls.h>

#include "st7920-font.h"
#include "st7920-sources.h"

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
void st7920_load_font(struct device *dev, struct st7920_font *font)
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
