// SPDX-License-Identifier: GPL-2.0-only
/*
 * The worker alone touches the chip, its supply and its backlight. Each pass
 * takes the newest scene and sends what differs, so a flood of updates collapses
 * and nothing queues up. Start-up, resume, recovery from a bus error and the
 * background repair are all the same pass, with less known of the chip.
 */

#include <linux/backlight.h>
#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/jiffies.h>
#include <linux/regulator/consumer.h>

#include "st7920.h"

#define ST7920_RESET_US		20
#define ST7920_BOOT_MS		40

#define ST7920_BLINK		msecs_to_jiffies(500)
#define ST7920_FIRST_BACKOFF	msecs_to_jiffies(10)
#define ST7920_MAX_BACKOFF	msecs_to_jiffies(4000)

static int st7920_send(struct st7920_device *st7920)
{
	return st7920->bus->send(st7920->bus, &st7920->worker.plan);
}

static void st7920_set_backlight(struct st7920_device *st7920, bool on)
{
	if (st7920->worker.backlit == on)
		return;

	if (!(on ? backlight_enable(st7920->backlight) : backlight_disable(st7920->backlight)))
		st7920->worker.backlit = on;
}

static void st7920_reset(struct st7920_device *st7920)
{
	if (!st7920->reset)
		return;

	gpiod_set_value_cansleep(st7920->reset, 1);
	fsleep(ST7920_RESET_US);
	gpiod_set_value_cansleep(st7920->reset, 0);
	msleep(ST7920_BOOT_MS);
	st7920->worker.known = ST7920_KNOW_NOTHING;
}

/* Another user of the supply may be the one to cut it, and may bring it back too. */
static int st7920_vdd_event(struct notifier_block *notifier, unsigned long event, void *data)
{
	struct st7920_worker *worker = container_of(notifier, struct st7920_worker, vdd_notifier);

	if (event & REGULATOR_EVENT_DISABLE)
		worker->vdd_lost = true;

	return NOTIFY_OK;
}

static int st7920_power_on(struct st7920_device *st7920)
{
	int ret = st7920->vdd ? regulator_enable(st7920->vdd) : 0;

	if (ret)
		return ret;

	/* While we hold the supply, the notifier is silent. */
	if (st7920->worker.vdd_lost)
		st7920->worker.known = ST7920_KNOW_NOTHING;
	st7920->worker.vdd_lost = false;

	msleep(ST7920_BOOT_MS);
	st7920_reset(st7920);
	st7920->worker.powered = true;

	return 0;
}

static int st7920_power_off(struct st7920_device *st7920, bool last_chance)
{
	struct st7920_worker *worker = &st7920->worker;
	bool cut = false;
	int ret;

	st7920_set_backlight(st7920, false);
	if (!worker->powered)
		return 0;

	/* Standby may lose the RAM. */
	worker->known = ST7920_KNOW_NOTHING;
	st7920_plan_standby(&worker->plan, &st7920->bus->link);
	ret = st7920_send(st7920);
	if (ret && !st7920->reset && !last_chance)
		return ret;

	st7920_bus_wait(st7920->bus);
	if (st7920->vdd)
		cut = !regulator_disable(st7920->vdd) && !regulator_is_enabled(st7920->vdd);

	/* Reset darkens a chip that the bus cannot reach, and feeds none that has no supply. */
	if (ret || cut)
		gpiod_set_value_cansleep(st7920->reset, 1);
	else
		worker->known = ST7920_KNOW_ASLEEP;
	worker->powered = false;

	return ret;
}

static bool st7920_blink_on(struct st7920_device *st7920)
{
	return (jiffies - st7920->cursor_moved) / ST7920_BLINK % 2 == 0;
}

/* In jiffies, or MAX_JIFFY_OFFSET for never */
static unsigned long st7920_time_to_repair(struct st7920_device *st7920)
{
	unsigned long period = msecs_to_jiffies(st7920->refresh_ms);

	if (!period)
		return MAX_JIFFY_OFFSET;

	/* On a slow bus, leave at least half of the time to drawing. */
	period = max(period, 2 * st7920->worker.repair_time);

	return period - min(jiffies - st7920->worker.repaired, period);
}

static int st7920_show(struct st7920_device *st7920, bool refresh)
{
	struct st7920_worker *worker = &st7920->worker;
	int ret;

	if (!worker->powered) {
		ret = st7920_power_on(st7920);
		if (ret)
			return ret;
	} else if (refresh) {
		st7920_reset(st7920);
	}

	mutex_lock(&st7920->lock);
	st7920_scene_render(&st7920->scene, st7920_blink_on(st7920), &worker->wanted);
	st7920->frames += st7920->new_frame;
	st7920->new_frame = false;
	if (worker->known == ST7920_KNOW_ALL && (refresh || !st7920_time_to_repair(st7920)))
		worker->known = ST7920_KNOW_LIT;
	mutex_unlock(&st7920->lock);

	if (worker->known != ST7920_KNOW_ALL)
		worker->repaired = jiffies;

	st7920_plan_show(&worker->plan, &st7920->bus->link, &st7920->scene.glass, worker->known,
			 &worker->shown, &worker->wanted);
	ret = st7920_send(st7920);
	if (ret) {
		worker->known = worker->known >= ST7920_KNOW_LIT ? ST7920_KNOW_LIT :
								   ST7920_KNOW_NOTHING;
		return ret;
	}

	if (worker->known != ST7920_KNOW_ALL)
		worker->repair_time = jiffies - worker->repaired;
	worker->shown = worker->wanted;
	worker->known = ST7920_KNOW_ALL;
	st7920_set_backlight(st7920, true);

	return 0;
}

static void st7920_note_result(struct st7920_device *st7920, int error)
{
	struct st7920_worker *worker = &st7920->worker;
	struct device *dev = st7920->drm.dev;

	if (!error) {
		/* Not after each stray error, or a bad wire would double the noise in the log. */
		if (worker->backoff > ST7920_FIRST_BACKOFF)
			dev_info_ratelimited(dev, "the panel can be reached again\n");
		worker->backoff = 0;
		return;
	}

	if (!worker->backoff)
		dev_err_ratelimited(dev, "cannot reach the panel (%pe), will keep trying\n",
				    ERR_PTR(error));

	worker->backoff = clamp(2 * worker->backoff, ST7920_FIRST_BACKOFF, ST7920_MAX_BACKOFF);
	worker->failed = jiffies;
	st7920->bus_errors++;
}

static unsigned long st7920_time_to_retry(struct st7920_worker *worker)
{
	return worker->backoff - min(jiffies - worker->failed, worker->backoff);
}

/* When the worker has something to do unasked: in jiffies, or MAX_JIFFY_OFFSET for never */
static unsigned long st7920_time_to_next(struct st7920_device *st7920)
{
	unsigned long blink = MAX_JIFFY_OFFSET;

	/* Go by this pass: a change since then has queued the next one. */
	if (!st7920->worker.powered && !st7920->worker.was_on)
		return MAX_JIFFY_OFFSET;

	if (st7920->worker.backoff)
		return st7920_time_to_retry(&st7920->worker);

	if (st7920->scene.cursor == ST7920_CURSOR_BLINK)
		blink = ST7920_BLINK - (jiffies - st7920->cursor_moved) % ST7920_BLINK;

	return min(blink, st7920_time_to_repair(st7920));
}

static void st7920_work(struct work_struct *work)
{
	struct st7920_device *st7920 = container_of(to_delayed_work(work), struct st7920_device,
						    worker.work);
	struct st7920_worker *worker = &st7920->worker;
	bool on, stopped, refresh;
	unsigned long delay;
	int ret;

	mutex_lock(&st7920->lock);
	stopped = st7920->stopped;
	on = !stopped && !st7920->blanked;
	refresh = st7920->refresh;

	if (!on && !worker->was_on && !worker->powered)
		goto unlock;

	/* Drawing does not cut a back-off short. Going on or off does, and so does refresh. */
	if (on != worker->was_on || stopped || refresh || !st7920_time_to_retry(worker)) {
		st7920->refresh = false;
		worker->was_on = on;
		mutex_unlock(&st7920->lock);

		ret = on ? st7920_show(st7920, refresh) : st7920_power_off(st7920, stopped);

		mutex_lock(&st7920->lock);
		st7920_note_result(st7920, ret);
	}

	delay = st7920_time_to_next(st7920);
	if (delay != MAX_JIFFY_OFFSET)
		queue_delayed_work(worker->queue, &worker->work, delay);
unlock:
	mutex_unlock(&st7920->lock);
}

/**
 * st7920_worker_wake - have the worker look at the device's state again
 * @st7920: the device, locked
 */
void st7920_worker_wake(struct st7920_device *st7920)
{
	lockdep_assert_held(&st7920->lock);

	/* This would move the last pass behind the flush that waits for it. */
	if (!st7920->stopped)
		mod_delayed_work(st7920->worker.queue, &st7920->worker.work, 0);
}

static void st7920_set_stopped(struct st7920_device *st7920, bool stopped)
{
	mutex_lock(&st7920->lock);
	st7920->stopped = stopped;
	mod_delayed_work(st7920->worker.queue, &st7920->worker.work, 0);
	mutex_unlock(&st7920->lock);
}

/**
 * st7920_worker_start - let the worker bring the panel up, in its own time
 * @st7920: the device
 */
void st7920_worker_start(struct st7920_device *st7920)
{
	st7920_set_stopped(st7920, false);
}

/**
 * st7920_worker_stop - return once the panel is dark and the bus silent
 * @st7920: the device
 */
void st7920_worker_stop(struct st7920_device *st7920)
{
	st7920_set_stopped(st7920, true);
	flush_delayed_work(&st7920->worker.work);
}

static void st7920_worker_release(void *data)
{
	struct st7920_device *st7920 = data;

	st7920_worker_stop(st7920);
	cancel_delayed_work_sync(&st7920->worker.work);
	destroy_workqueue(st7920->worker.queue);
}

/**
 * st7920_worker_init - create the worker, stopped, for as long as the device is bound
 * @st7920: the device, with its bus, reset line, supply and backlight
 *
 * Return: 0 or an error.
 */
int st7920_worker_init(struct st7920_device *st7920)
{
	struct st7920_worker *worker = &st7920->worker;
	struct device *dev = st7920->drm.dev;
	int ret;

	if (st7920->vdd) {
		worker->vdd_notifier.notifier_call = st7920_vdd_event;
		ret = devm_regulator_register_notifier(st7920->vdd, &worker->vdd_notifier);
		if (ret)
			return ret;
	}

	/* High priority, as it sleeps between bursts and each late wake-up slows the frame. */
	worker->queue = alloc_ordered_workqueue("st7920-%s", WQ_HIGHPRI, dev_name(dev));
	if (!worker->queue)
		return -ENOMEM;

	INIT_DELAYED_WORK(&worker->work, st7920_work);
	worker->known = ST7920_KNOW_NOTHING;
	backlight_disable(st7920->backlight);
	st7920->stopped = true;

	return devm_add_action_or_reset(dev, st7920_worker_release, st7920);
}
