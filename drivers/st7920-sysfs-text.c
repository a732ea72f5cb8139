// SPDX-License-Identifier: GPL-2.0-only
/*
 * The sysfs files for text and icons. They are binary attributes, as only those are
 * told the file and the offset, which joining writes up takes.
 */

#include <linux/device.h>
#include <linux/fs.h>
#include <linux/mutex.h>
#include <linux/seq_file.h>
#include <linux/sysfs.h>
#include <linux/workqueue.h>

#include "st7920-display.h"
#include "st7920-properties.h"
#include "st7920-sources.h"
#include "st7920-stream.h"
#include "st7920-sysfs-text.h"

#define ST7920_UNFINISHED_WAIT	HZ
#define ST7920_FIRST_RETRY	HZ
#define ST7920_MAX_RETRY	(30UL * HZ)

/* What is remembered of an open file, above which is the offset of its next write */
#define ST7920_WRITTEN		BIT(0)
#define ST7920_BETWEEN		BIT(1)
#define ST7920_OFFSET_SHIFT	2

struct st7920_text_files {
	struct device *dev;
	struct st7920_display *display;

	/* Guards these three, and is held while files are read. Few writes need it. */
	struct mutex load_lock;
	struct st7920_sources sources;
	struct delayed_work retry;	/* for the sources that the text on show lacks */
	unsigned long retry_delay;

	/* Guards all below, and nests inside load_lock. */
	struct mutex lock;
	struct st7920_streams streams;
	char text[ST7920_TEXT_MAX_LEN];	/* a value that is being read */
};

struct st7920_text_file {
	struct bin_attribute attr;
	struct st7920_text_files *files;
	unsigned int index;
	struct delayed_work unfinished;
};

/* Loads the first of some sources, and returns which that was. */
static unsigned int st7920_load(struct st7920_text_files *files, unsigned int wanted)
{
	unsigned int source = BIT(__ffs(wanted));
	struct st7920_sources *sources = &files->sources;

	mutex_lock(&files->load_lock);
	if (st7920_sources_load(sources, source)) {
		mutex_lock(&files->lock);
		st7920_streams_set_font(&files->streams, &sources->font);
		st7920_display_text(files->display, &files->streams.layer);
		mutex_unlock(&files->lock);
	} else if (source != ST7920_FONT_FILE || !sources->refused) {
		/* This queue stands still during suspend. */
		if (queue_delayed_work(system_freezable_wq, &files->retry, files->retry_delay))
			files->retry_delay = min(2 * files->retry_delay, ST7920_MAX_RETRY);
	}
	mutex_unlock(&files->load_lock);

	return source;
}

static void st7920_retry(struct work_struct *work)
{
	struct st7920_text_files *files = container_of(work, struct st7920_text_files, retry.work);
	unsigned int wanted, tried = 0;

	for (;;) {
		mutex_lock(&files->lock);
		wanted = st7920_streams_want(&files->streams, READ_ONCE(files->sources.failed));
		mutex_unlock(&files->lock);
		if (!(wanted & ~tried))
			break;

		tried |= st7920_load(files, wanted & ~tried);
	}
}

/* sysfs does not tell when a file is closed, so only time shows that no more will come. */
static void st7920_unfinished(struct work_struct *work)
{
	struct st7920_text_file *self = container_of(work, struct st7920_text_file,
						     unfinished.work);

	dev_warn_ratelimited(self->files->dev, "%s: %s\n", self->attr.attr.name,
			     self->index < ST7920_FIRST_ICON ?
			     "the text stops inside a character or an escape sequence: is it UTF-8?" :
			     "the icon is unfinished, and does not show: it needs 16 words or 32 bytes");
}

static int st7920_take(struct st7920_text_file *self, struct st7920_write *write)
{
	struct st7920_text_files *files = self->files;
	int ret;

	for (;;) {
		write->failed = READ_ONCE(files->sources.failed);
		mutex_lock(&files->lock);
		ret = st7920_streams_write(&files->streams, self->index, write);
		if (ret != -EAGAIN)
			break;

		mutex_unlock(&files->lock);
		write->tried |= st7920_load(files, write->wants);
	}

	st7920_display_text(files->display, &files->streams.layer);
	if (write->unfinished)
		mod_delayed_work(system_freezable_wq, &self->unfinished, ST7920_UNFINISHED_WAIT);
	else
		cancel_delayed_work(&self->unfinished);
	mutex_unlock(&files->lock);

	return ret;
}

static ssize_t st7920_file_write(struct file *file, struct kobject *kobj,
				 __bin_const struct bin_attribute *attr, char *buf, loff_t pos,
				 size_t count)
{
	struct st7920_text_file *self = attr->private;
	struct seq_file *seq = file->private_data;
	/* A new file may get a closed one's address, but its priv, which sysfs leaves, is zero. */
	struct kernfs_open_file *open = seq->private;
	unsigned long state = (unsigned long)open->priv;
	struct st7920_write write = {
		.file = file,
		.bytes = buf,
		.len = count,
		.opens = !state,
		.afresh = !pos,
		.append = file->f_flags & O_APPEND && self->index == ST7920_TEXT,
		.between = state & ST7920_BETWEEN,
	};
	unsigned long in_order = (unsigned long)pos << ST7920_OFFSET_SHIFT | ST7920_WRITTEN;
	int ret = -EINVAL;

	if (write.afresh || write.append || (state & ~ST7920_BETWEEN) == in_order) {
		ret = st7920_take(self, &write);
		state = ret ? state & ~ST7920_BETWEEN : in_order + (count << ST7920_OFFSET_SHIFT);
		open->priv = (void *)(state && write.between ? state | ST7920_BETWEEN : state);
	} else {
		write.why = "refused, as it comes after a seek: only offset 0 can be sought";
	}

	if (write.why)
		dev_warn_ratelimited(self->files->dev, "%s: a write is %s\n", attr->attr.name,
				     write.why);

	return ret ? ret : (ssize_t)count;
}

static ssize_t st7920_file_read(struct file *file, struct kobject *kobj,
				__bin_const struct bin_attribute *attr, char *buf, loff_t pos,
				size_t count)
{
	struct st7920_text_file *self = attr->private;
	struct st7920_text_files *files = self->files;
	ssize_t ret;

	mutex_lock(&files->lock);
	ret = st7920_streams_read(&files->streams, self->index, files->text);
	ret = memory_read_from_buffer(buf, count, &pos, files->text, ret);
	mutex_unlock(&files->lock);

	return ret;
}

static void st7920_remove_file(void *data)
{
	struct st7920_text_file *self = data;

	device_remove_bin_file(self->files->dev, &self->attr);
	cancel_delayed_work_sync(&self->unfinished);
}

static int st7920_add_file(struct st7920_text_files *files, unsigned int index)
{
	static const char *const names[ST7920_STREAMS] = {
		"text", "line1", "line2", "line3", "line4", "cgram1", "cgram2", "cgram3", "cgram4",
	};
	struct st7920_text_file *self = devm_kzalloc(files->dev, sizeof(*self), GFP_KERNEL);

	if (!self)
		return -ENOMEM;

	/* It has no size, with which sysfs would cut a long write short without an error. */
	sysfs_bin_attr_init(&self->attr);
	self->attr.attr.name = names[index];
	self->attr.attr.mode = 0644;
	self->attr.private = self;
	self->attr.read = st7920_file_read;
	self->attr.write = st7920_file_write;
	self->files = files;
	self->index = index;
	INIT_DELAYED_WORK(&self->unfinished, st7920_unfinished);

	return device_create_bin_file(files->dev, &self->attr) ?:
	       devm_add_action_or_reset(files->dev, st7920_remove_file, self);
}

static void st7920_release(void *data)
{
	struct st7920_text_files *files = data;

	cancel_delayed_work_sync(&files->retry);
	/* It draws with the sources. */
	st7920_display_stop(files->display);
	st7920_sources_release(&files->sources);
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
	struct st7920_text_files *files = devm_kzalloc(dev, sizeof(*files), GFP_KERNEL);
	unsigned int index, rows = st7920_text_rows(&properties->glass);
	int ret;

	if (!files)
		return -ENOMEM;

	files->dev = dev;
	files->display = display;
	files->retry_delay = ST7920_FIRST_RETRY;
	mutex_init(&files->load_lock);
	mutex_init(&files->lock);
	INIT_DELAYED_WORK(&files->retry, st7920_retry);

	st7920_sources_init(&files->sources, dev, properties->rom, properties->rotation == 180);
	st7920_streams_init(&files->streams, &properties->glass, &files->sources.font);
	st7920_display_text(display, &files->streams.layer);

	ret = devm_add_action_or_reset(dev, st7920_release, files);
	for (index = 0; index < ST7920_STREAMS && !ret; index++)
		if (index < ST7920_FIRST_LINE + rows || index >= ST7920_FIRST_ICON)
			ret = st7920_add_file(files, index);

	return ret;
}
