// SPDX-License-Identifier: GPL-2.0-only
/*
 * The sysfs files for text and icons. Shells write a line at a time and cat
 * splits anywhere, so these are binary attributes: only those are told the file
 * and the offset, and can join the writes up again.
 */

#include <linux/device.h>
#include <linux/fs.h>
#include <linux/sysfs.h>

#include "st7920.h"
#include "st7920-compat.h"

#define ST7920_MAX_WRITE	4096

#define ST7920_TEXT		0
#define ST7920_LINE(n)		(n)
#define ST7920_CGRAM(n)		(ST7920_STREAMS - 1 - ST7920_ICONS + (n))

/* The part of the scene that a file stands for */
struct st7920_target {
	void *value;
	size_t size;
	unsigned int rows;	/* of text; 0 for an icon */
	unsigned int columns;
};

static unsigned int st7920_file_index(const struct bin_attribute *attr)
{
	return (uintptr_t)attr->private;
}

static struct st7920_target st7920_target(struct st7920_scene *scene, unsigned int index)
{
	struct st7920_target target = { .columns = st7920_text_columns(&scene->glass) };

	if (index >= ST7920_CGRAM(1)) {
		target.value = scene->icons[index - ST7920_CGRAM(1)];
		target.size = sizeof(scene->icons[0]);
		return target;
	}

	if (index == ST7920_TEXT) {
		target.value = scene->cells;
		target.rows = st7920_text_rows(&scene->glass);
	} else {
		target.value = &scene->cells[(index - ST7920_LINE(1)) * target.columns];
		target.rows = 1;
	}
	target.size = target.rows * target.columns * sizeof(scene->cells[0]);

	return target;
}

static ssize_t st7920_stream_read(struct file *file, struct kobject *kobj,
				  ST7920_BIN_IO(const) struct bin_attribute *attr, char *buf,
				  loff_t pos, size_t count)
{
	struct st7920_device *st7920 = dev_get_drvdata(kobj_to_dev(kobj));
	struct st7920_target target = st7920_target(&st7920->scene, st7920_file_index(attr));
	const u16 *words = target.value;
	char text[ST7920_TEXT_MAX_LEN];
	size_t i, len = 0;

	mutex_lock(&st7920->lock);
	if (target.rows)
		len = st7920_text_format(text, target.value, target.rows, target.columns);
	else
		for (i = 0; i < ST7920_ICON_WORDS; i++)
			len += scnprintf(text + len, sizeof(text) - len, "%04x%c", words[i],
					 i < ST7920_ICON_WORDS - 1 ? ' ' : '\n');
	mutex_unlock(&st7920->lock);

	return memory_read_from_buffer(buf, count, &pos, text, len);
}

static void st7920_stream_begin(struct st7920_stream *stream, const struct st7920_target *target,
				const struct file *file)
{
	if (stream->file != file)
		stream->overtaken = stream->file;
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

static int st7920_stream_accept(struct st7920_device *st7920, unsigned int index,
				const struct file *file, const char *buf, loff_t pos, size_t count)
{
	struct st7920_target target = st7920_target(&st7920->scene, index);
	struct st7920_stream *stream = &st7920->streams[index];
	struct st7920_stream draft = *stream;
	int ret;

	if (!pos) {
		st7920_stream_begin(&draft, &target, file);
	} else if (file != stream->file || pos != stream->pos) {
		if (pos + count > ST7920_MAX_WRITE)
			return -EFBIG;

		/* Of two writers at once the later wins, as if the earlier had finished first. */
		return file != stream->file && file == stream->overtaken ? 0 : -EINVAL;
	}

	ret = st7920_stream_feed(&draft, &target, &st7920->scene.font, buf, count);
	if (!ret)
		*stream = draft;
	else if (pos)
		st7920_stream_undo(stream, &target);

	return ret;
}

static ssize_t st7920_stream_write(struct file *file, struct kobject *kobj,
				   ST7920_BIN_IO(const) struct bin_attribute *attr, char *buf,
				   loff_t pos, size_t count)
{
	struct st7920_device *st7920 = dev_get_drvdata(kobj_to_dev(kobj));
	int ret;

	mutex_lock(&st7920->lock);
	ret = st7920_stream_accept(st7920, st7920_file_index(attr), file, buf, pos, count);
	st7920_worker_wake(st7920);
	mutex_unlock(&st7920->lock);

	return ret ? ret : (ssize_t)count;
}

static umode_t st7920_stream_visible(struct kobject *kobj,
				     ST7920_BIN_VISIBLE(const) struct bin_attribute *attr, int n)
{
	struct st7920_device *st7920 = dev_get_drvdata(kobj_to_dev(kobj));
	unsigned int index = st7920_file_index(attr);

	if (index > ST7920_LINE(st7920_text_rows(&st7920->scene.glass)) && index < ST7920_CGRAM(1))
		return 0;

	return attr->attr.mode;
}

/* They have no size, with which sysfs would cut a long write short without an error. */
#define ST7920_STREAM(_name, _index)				\
	(&(ST7920_BIN_ATTRS(const) struct bin_attribute) {	\
		.attr = { .name = _name, .mode = 0644 },	\
		.private = (void *)(uintptr_t)(_index),		\
		.read = st7920_stream_read,			\
		.write = st7920_stream_write,			\
	})

static ST7920_BIN_ATTRS(const) struct bin_attribute *st7920_stream_attrs[] = {
	ST7920_STREAM("text", ST7920_TEXT),
	ST7920_STREAM("line1", ST7920_LINE(1)),
	ST7920_STREAM("line2", ST7920_LINE(2)),
	ST7920_STREAM("line3", ST7920_LINE(3)),
	ST7920_STREAM("line4", ST7920_LINE(4)),
	ST7920_STREAM("cgram1", ST7920_CGRAM(1)),
	ST7920_STREAM("cgram2", ST7920_CGRAM(2)),
	ST7920_STREAM("cgram3", ST7920_CGRAM(3)),
	ST7920_STREAM("cgram4", ST7920_CGRAM(4)),
	NULL
};

const struct attribute_group st7920_text_group = {
	.bin_attrs = st7920_stream_attrs,
	.is_bin_visible = st7920_stream_visible,
};
