// SPDX-License-Identifier: GPL-2.0-only
/**
 * DOC: serial bus
 *
 * A burst opens with a start byte, which tells instructions from data. Each byte
 * then takes two on the wire, a nibble in the top of each::
 *
 *	11111 0 RS 0 | D7..D4 0000 | D3..D0 0000 | D7..D4 0000 | D3..D0 0000 ...
 *
 * Every burst is a message of its own, so that none depends on what the
 * controller does with chip select in between, and each realigns the receiver.
 *
 * The pace is the one that printer firmware has long kept: 20 us from byte to
 * byte, which any clock up to 800 kHz gives, and 45 us for the first after a
 * start byte, which needs a pause above 533 kHz. At 192 kHz or less the clock
 * alone gives the datasheet's 83 us.
 */

#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/sched.h>
#include <linux/spi/spi.h>

#include <drm/drm_mode.h>

#include "st7920-bus.h"
#include "st7920-drv.h"
#include "st7920-spi.h"

#define ST7920_START_INSTRUCTION	0xf8
#define ST7920_START_DATA		0xfa

#define ST7920_MAX_HZ			800000
#define ST7920_FIRST_BYTE_NS		(45 * NSEC_PER_USEC)

/* A GDRAM row */
#define ST7920_MAX_BURST		(2 * ST7920_ROW_WORDS)
#define ST7920_WIRE_BYTES(steps)	(1 + 2 * (steps))
#define ST7920_STEP_BITS		(8 * ST7920_WIRE_BYTES(1))

struct st7920_spi {
	struct st7920_bus bus;
	struct spi_device *spi;
	unsigned int hz;
	unsigned int pause_ns;
	unsigned int max_burst;
	u8 *buf;			/* allocated apart, for DMA */
	struct spi_transfer *bits;	/* if we must time each bit ourselves */
};

static void st7920_spi_split_bits(struct st7920_spi *serial, struct spi_message *message)
{
	u8 *levels = serial->buf + ST7920_WIRE_BYTES(1);
	unsigned int i;

	for (i = 0; i < ST7920_STEP_BITS; i++) {
		levels[i] = serial->buf[i / 8] >> (7 - i % 8) & 1;
		serial->bits[i] = (struct spi_transfer){
			.tx_buf = &levels[i],
			.len = 1,
			.bits_per_word = 1,
			.delay = { DIV_ROUND_UP(USEC_PER_SEC, serial->hz), SPI_DELAY_UNIT_USECS },
		};
	}
	spi_message_init_with_transfers(message, serial->bits, ST7920_STEP_BITS);
}

static int st7920_spi_burst(struct st7920_spi *serial, const u16 *steps, unsigned int len)
{
	struct spi_transfer transfer = {
		.tx_buf = serial->buf,
		.len = ST7920_WIRE_BYTES(len),
		.speed_hz = serial->hz,
		.bits_per_word = 8,
	};
	struct spi_message message;
	u8 *out = serial->buf;
	unsigned int i;
	int ret;

	*out++ = steps[0] & ST7920_STEP_DATA ? ST7920_START_DATA : ST7920_START_INSTRUCTION;
	for (i = 0; i < len; i++) {
		*out++ = steps[i] & 0xf0;
		*out++ = steps[i] << 4;
	}

	if (serial->bits)
		st7920_spi_split_bits(serial, &message);
	else
		spi_message_init_with_transfers(&message, &transfer, 1);

	st7920_bus_wait(&serial->bus);
	ret = spi_sync_locked(serial->spi, &message);
	st7920_bus_sent(&serial->bus, steps[len - 1], serial->pause_ns);
	atomic64_add(message.actual_length / (serial->bits ? 8 : 1), &serial->bus.bytes);

	return ret;
}

/* How many of the steps can share a start byte */
static unsigned int st7920_spi_burst_len(const u16 *steps, unsigned int most)
{
	unsigned int len = 1;

	if (steps[0] & ST7920_STEP_SLOW)
		return 1;

	while (len < most && steps[len] >> 8 == steps[0] >> 8)
		len++;

	return len;
}

static int st7920_spi_send(struct st7920_bus *bus, const struct st7920_plan *plan)
{
	struct st7920_spi *serial = container_of(bus, struct st7920_spi, bus);
	const u16 *step = plan->steps, *end = step + plan->len;
	unsigned int len;
	int ret = 0;

	while (step < end && !ret) {
		/* Keep other devices out from an address to the end of its data, no longer. */
		st7920_bus_wait(bus);
		spi_bus_lock(serial->spi->controller);
		do {
			len = min_t(size_t, end - step, serial->max_burst);
			len = st7920_spi_burst_len(step, len);
			ret = st7920_spi_burst(serial, step, len);
			step += len;
		} while (!ret && step < end && (*step & ST7920_STEP_DATA || !(step[-1] >> 8)));
		spi_bus_unlock(serial->spi->controller);

		/* A bit-banged bus never sleeps. */
		cond_resched();
	}

	return ret;
}

/* spi-gpio ignores speed_hz, and its pins can be faster than the chip. */
static bool st7920_spi_keeps_time(struct spi_controller *controller)
{
	struct device *host = controller->dev.parent;

	return !host || strcmp(dev_driver_string(host), "spi_gpio");
}

static int st7920_spi_set_pace(struct st7920_spi *serial)
{
	struct spi_device *spi = serial->spi;
	struct st7920_link *link = &serial->bus.link;
	unsigned int slowest = max(spi->controller->min_speed_hz, 1000U);
	size_t limit = spi_max_transfer_size(spi);
	unsigned int bit_ns;

	serial->hz = min_not_zero(spi->max_speed_hz, (u32)ST7920_MAX_HZ);
	if (serial->hz < slowest)
		return dev_err_probe(&spi->dev, -EINVAL,
				     "spi-max-frequency gives %u Hz, but must give %u Hz or more\n",
				     serial->hz, slowest);

	if (limit < ST7920_WIRE_BYTES(1))
		return dev_err_probe(&spi->dev, -EINVAL,
				     "the controller must take transfers of 3 bytes or more\n");

	bit_ns = NSEC_PER_SEC / serial->hz;
	serial->max_burst = min_t(size_t, (limit - 1) / 2, ST7920_MAX_BURST);
	serial->pause_ns = max_t(int, ST7920_FIRST_BYTE_NS - ST7920_STEP_BITS * bit_ns, 0);
	link->byte_ns = 16 * bit_ns;
	link->burst_ns = 8 * bit_ns + serial->pause_ns;

	if (st7920_spi_keeps_time(spi->controller))
		return 0;

	/* Each step is then a burst of its own. */
	serial->max_burst = 1;
	link->byte_ns += link->burst_ns;
	link->burst_ns = 0;
	serial->bits = devm_kcalloc(&spi->dev, ST7920_STEP_BITS, sizeof(*serial->bits), GFP_KERNEL);

	return serial->bits ? 0 : -ENOMEM;
}

static int st7920_spi_probe(struct spi_device *spi)
{
	unsigned int mode = spi->mode & SPI_MODE_X_MASK;
	struct device *dev = &spi->dev;
	struct st7920_spi *serial;
	int ret;

	if (mode != SPI_MODE_0 && mode != SPI_MODE_3)
		return dev_err_probe(dev, -EINVAL,
				     "SPI mode %u cannot work, the chip samples on the rising edge: give neither or both of spi-cpol and spi-cpha\n",
				     mode);

	serial = devm_kzalloc(dev, sizeof(*serial), GFP_KERNEL);
	if (!serial)
		return -ENOMEM;

	serial->buf = devm_kmalloc(dev, ST7920_WIRE_BYTES(ST7920_MAX_BURST), GFP_KERNEL);
	if (!serial->buf)
		return -ENOMEM;

	serial->spi = spi;
	serial->bus.send = st7920_spi_send;

	ret = st7920_spi_set_pace(serial);
	if (ret)
		return ret;

	ret = st7920_probe(dev, &serial->bus, DRM_MODE_CONNECTOR_SPI);
	if (ret)
		return ret;

	if (!(spi->mode & SPI_CS_HIGH))
		dev_info(dev, "the chip's CS is active high: add spi-cs-high, unless CS is inverted or tied high\n");

	return 0;
}

static void st7920_spi_shutdown(struct spi_device *spi)
{
	st7920_shutdown(&spi->dev);
}

static const struct spi_device_id st7920_spi_ids[] = {
	{ .name = "st7920" },
	{ }
};
MODULE_DEVICE_TABLE(spi, st7920_spi_ids);

struct spi_driver st7920_spi_driver = {
	.driver = ST7920_DEVICE_DRIVER,
	.id_table = st7920_spi_ids,
	.probe = st7920_spi_probe,
	.shutdown = st7920_spi_shutdown,
};
