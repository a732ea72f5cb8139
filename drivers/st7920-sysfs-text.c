// SPDX-License-Identifier: GPL-2.0-only
/*
 * The sysfs files for text and icons. Shells write a line at a time and cat
 * splits anywhere, so these are binary attributes: only those are told the file
 * and the offset, and can join the writes up again.
 */

#include <linux/device.h>
#include <linux/fs.h>
#include <linux/mutex.h>
#include <linux/seq_file.h>
#include <linux/sysfs.h>

#include "st7920-display.h"
#include "st7920-icon.h"
#include "st7920-properties.h"
#include "st7920-scene.h"
#include "st7920-sources.h"
#include "st7920-sysfs-text.h"

#define ST7920_MAX_WRITE	4096

/* The part of the layer that a file stands for */
struct st7920_target {
	void *value;
	size_t size;
	unsigned int rows;	/* of text; 0 for an icon */
	unsigned int columns;
};

/* A value that is arriving in several writes */
struct st7920_stream {
	const struct file *file;
	loff_t pos;
	u8 before[ST7920_MAX_CELLS * sizeof(u32)];
	union {
		struct st7920_text_parser text;
		struct st7920_icon_parser icon;
	};
};

struct st7920_text_files {
	struct device *dev;
	struct st7920_display *display;
	struct mutex lock;	/* guards the layer and the streams */
	struct st7920_text_layer layer;
};

struct st7920_text_file {
	struct bin_attribute attr;
	struct st7920_text_files *files;
	struct st7920_target target;
	struct st7920_stream stream;
};

static ssize_t st7920_stream_read(struct file *file, struct kobject *kobj,
				  __bin_const struct bin_attribute *attr, char *buf, loff_t pos,
				  size_t count)
{
	struct st7920_text_file *self = attr->private;
	struct st7920_target target = self->target;
	const u16 *words = target.value;
	char text[ST7920_TEXT_MAX_LEN];
	size_t i, len = 0;

	mutex_lock(&self->files->lock);
	if (target.rows)
		len = st7920_text_format(text, target.value, target.rows, target.columns);
	else
		for (i = 0; i < ST7920_ICON_WORDS; i++)
			len += scnprintf(text + len, sizeof(text) - len, "%04x%c", words[i],
					 i < ST7920_ICON_WORDS - 1 ? ' ' : '\n');
	mutex_unlock(&self->files->lock);

	return memory_read_from_buffer(buf, count, &pos, text, len);
}

static void st7920_stream_begin(struct st7920_stream *stream, const struct st7920_target *target,
				const struct file *file)
{
	stream->file = file;
	stream->pos = 0;
	memcpy(stream->before, target->value, target->size);

	if (target->rows)
		st7920_text_begin(&stream->text, target->rows, target->columns);
	else
		memset(&stream->icon, 0, sizeof(stream->icon));
}

/* Changes the target only on success. */
static int st7920_stream_feed(struct st7920_stream *stream, const struct st7920_target *target,
			      const struct st7920_font *font, const char *buf, size_t count)
{
	bool first = !stream->pos;
	int ret;

	stream->pos += count;
	if (stream->pos > ST7920_MAX_WRITE)
		return -EFBIG;

	if (target->rows) {
		ret = st7920_text_feed(&stream->text, font, buf, count);
		if (!ret)
			memcpy(target->value, stream->text.cells, target->size);
		return ret;
	}

	ret = st7920_icon_feed(&stream->icon, buf, count);
	if (ret)
		return ret;
	if (first && !st7920_icon_plausible(&stream->icon))
		return -EINVAL;

	/* What looked like 16 words may turn out to be the start of 32 bytes. */
	if (!st7920_icon_get(&stream->icon, target->value))
		memcpy(target->value, stream->before, target->size);

	return 0;
}

/*
 * Takes back the earlier writes of a value that turned out bad, so that it changes
 * nothing however it was split. sysfs itself splits a write at each page.
 */
static void st7920_stream_undo(struct st7920_stream *stream, const struct st7920_target *target)
{
	/* Text that has since come through another file is not ours to take back. */
	if (!target->rows || !memcmp(target->value, stream->text.cells, target->size))
		memcpy(target->value, stream->before, target->size);

	stream->file = NULL;
}

static int st7920_stream_accept(struct st7920_text_file *self, const struct file *file,
				const char *buf, loff_t pos, size_t count, bool in_order)
{
	struct st7920_target target = self->target;
	struct st7920_stream *stream = &self->stream;
	struct st7920_stream draft = *stream;
	int ret;

	if (!pos) {
		st7920_stream_begin(&draft, &target, file);
	} else if (file != stream->file || !in_order) {
		if (pos + count > ST7920_MAX_WRITE)
			return -EFBIG;

		/* Of two writers at once the later wins, as if the earlier had finished first. */
		return in_order && stream->file ? 0 : -EINVAL;
	}

	ret = st7920_stream_feed(&draft, &target, &self->files->layer.font, buf, count);
	if (!ret)
		*stream = draft;
	else if (pos)
		st7920_stream_undo(stream, &target);

	return ret;
}

static ssize_t st7920_stream_write(struct file *file, struct kobject *kobj,
				   __bin_const struct bin_attribute *attr, char *buf, loff_t pos,
				   size_t count)
{
	struct st7920_text_file *self = attr->private;
	struct st7920_text_files *files = self->files;
	struct seq_file *seq = file->private_data;
	/* A new file may get a closed one's address, but its priv starts at zero. */
	struct kernfs_open_file *open = seq->private;
	int ret;

	mutex_lock(&files->lock);
	ret = st7920_stream_accept(self, file, buf, pos, count, pos == (uintptr_t)open->priv);
	if (!ret)
		open->priv = (void *)(uintptr_t)(pos + count);
	st7920_display_text(files->display, &files->layer);
	mutex_unlock(&files->lock);

	return ret ? ret : (ssize_t)count;
}

static void st7920_remove_file(void *data)
{
	struct st7920_text_file *self = data;

	device_remove_bin_file(self->files->dev, &self->attr);
}

static int st7920_add_file(struct st7920_text_files *files, const char *name,
			   struct st7920_target target)
{
	struct st7920_text_file *self = devm_kzalloc(files->dev, sizeof(*self), GFP_KERNEL);

	if (!self)
		return -ENOMEM;

	/* It has no size, with which sysfs would cut a long write short without an error. */
	sysfs_bin_attr_init(&self->attr);
	self->attr.attr.name = name;
	self->attr.attr.mode = 0644;
	self->attr.private = self;
	self->attr.read = st7920_stream_read;
	self->attr.write = st7920_stream_write;
	self->files = files;
	self->target = target;

	return device_create_bin_file(files->dev, &self->attr) ?:
	       devm_add_action_or_reset(files->dev, st7920_remove_file, self);
}

/* The font's sources go next. */
static void st7920_forget_font(void *data)
{
	struct st7920_text_files *files = data;

	files->layer.font = (struct st7920_font){};
	st7920_display_stop(files->display);
}

/**
 * st7920_sysfs_text_init - add the files for text and icons
 * @dev: the device; they last until it is unbound
 * @display: shows what is written to them
 * @properties: what kind of panel it is
 *
 * Return: 0 or an error.
 */
int st7920_sysfs_text_init(struct device *dev, struct st7920_display *display,
			   const struct st7920_properties *properties)
{
	static const char *const lines[] = { "line1", "line2", "line3", "line4" };
	static const char *const icons[] = { "cgram1", "cgram2", "cgram3", "cgram4" };
	struct st7920_text_files *files = devm_kzalloc(dev, sizeof(*files), GFP_KERNEL);
	unsigned int i, columns = st7920_text_columns(&properties->glass);
	unsigned int rows = st7920_text_rows(&properties->glass);
	size_t row_size = columns * sizeof(u32);
	int ret;

	if (!files)
		return -ENOMEM;

	files->dev = dev;
	files->display = display;
	files->layer.font.rom = properties->rom;
	mutex_init(&files->lock);
	st7920_text_clear(files->layer.cells);
	st7920_load_font(dev, &files->layer.font);

	ret = devm_add_action_or_reset(dev, st7920_forget_font, files) ?:
	      st7920_add_file(files, "text", (struct st7920_target){
			files->layer.cells, rows * row_size, rows, columns });
	for (i = 0; i < rows && !ret; i++)
		ret = st7920_add_file(files, lines[i], (struct st7920_target){
			&files->layer.cells[i * columns], row_size, 1, columns });
	for (i = 0; i < ST7920_ICONS && !ret; i++)
		ret = st7920_add_file(files, icons[i], (struct st7920_target){
			files->layer.icons[i], sizeof(files->layer.icons[i]) });

	return ret;
}
