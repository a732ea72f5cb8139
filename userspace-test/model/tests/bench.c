// SPDX-License-Identifier: GPL-2.0-only
/* The test bench. Run with a case's name, or with none to list the names. */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "bench.h"

struct chip_config config = { .width = 128, .height = 64, .seed = 1 };
struct chip *chip;
long long now;
unsigned int bit_period;
unsigned char spi_mode;

static bool in_nibbles;

void check(bool ok, const char *what, const char *file, int line)
{
	unsigned int i;

	if (ok)
		return;

	fprintf(stderr, "%s:%d: expected %s (seed %u)\n", file, line, what, config.seed);
	for (i = 0; chip && chip_fault(chip, i); i++)
		fprintf(stderr, "  %s\n", chip_fault(chip, i));
	exit(1);
}

void check_fault(const char *text, const char *file, int line)
{
	const char *first = chip_fault(chip, 0);

	if (text)
		check(first && strstr(first, text), text, file, line);
	else
		check(!first, "no fault", file, line);
}

void wait_ns(long long ns)
{
	now += ns;
	chip_advance(chip, now);
}

void set_pin(enum chip_pin pin, bool level)
{
	struct chip_event event = { .ns = now, .kind = CHIP_EVENT_PIN, .a = pin, .b = level };

	chip_feed(chip, &event, 1);
}

void wire(const char *bytes, size_t count)
{
	struct chip_event event = { .bit_period_ns = bit_period, .b = spi_mode };

	while (count--) {
		now += 8 * bit_period;
		event.ns = now;
		event.a = *bytes++;
		chip_feed(chip, &event, 1);
	}
}

void set_lines(unsigned char lines, bool rs)
{
	int i;

	set_pin(CHIP_RS, rs);
	for (i = 0; i < 8; i++)
		set_pin(CHIP_DB0 + i, lines >> i & 1);
}

/* Takes 2 us, and latches half-way. */
void strobe(unsigned char lines, bool rs)
{
	set_lines(lines, rs);
	wait_ns(500);
	set_pin(CHIP_E, true);
	wait_ns(500);
	set_pin(CHIP_E, false);
	wait_ns(1000);
}

void burst(bool data, const char *bytes, size_t count)
{
	if (config.bus == CHIP_SERIAL)
		wire(data ? "\xfa" : "\xf8", 1);

	while (count--) {
		unsigned char byte = *bytes++;
		unsigned char nibbles[] = { byte & 0xf0, byte << 4 };

		wait_ns(100 * US);
		if (config.bus == CHIP_SERIAL) {
			wire((const char *)nibbles, 2);
		} else if (in_nibbles) {
			strobe(nibbles[0], data);
			strobe(nibbles[1], data);
		} else {
			strobe(byte, data);
		}
	}
}

void power_on(void)
{
	chip_free(chip);
	chip = chip_new(&config);
	CHECK(chip);
	now = 0;
	bit_period = 1250;
	spi_mode = 0;
	in_nibbles = false;
}

void settle(void)
{
	power_on();
	wait_ns(40 * MS);
	set_pin(CHIP_CS, config.bus == CHIP_SERIAL);
}

void boot(void)
{
	settle();
	INSTRUCT("\x30\x30");
	if (config.bus == CHIP_PARALLEL4) {
		INSTRUCT("\x20");
		in_nibbles = true;
		/* Lines that float high have set RE and G by now. */
		INSTRUCT("\x24\x20");
	}
	INSTRUCT("\x0c\x01");
	wait_ns(10 * MS);
	INSTRUCT("\x06");
	wait_ns(100 * US);
	CHECK_CLEAN();
}

void boot_into_graphics(void)
{
	static const char blank[2 * CHIP_LINE_WORDS];
	unsigned char address[] = { 0x80, 0x80 };

	boot();
	burst(false, in_nibbles ? "\x24\x26" : "\x34\x36", 2);
	for (; address[0] < 0x80 + 64; address[0]++) {
		burst(false, (const char *)address, 2);
		burst(true, blank, sizeof(blank));
	}
	wait_ns(100 * US);
	CHECK_CLEAN();
}

struct chip_status status(void)
{
	struct chip_status result;

	chip_get_status(chip, &result);
	return result;
}

unsigned int ram(enum chip_ram which, unsigned int index)
{
	return chip_ram(chip, which)[index];
}

unsigned int glass_word(unsigned int column, unsigned int y)
{
	const unsigned char *bytes = chip_glass(chip) + y * config.width / 8 + 2 * column;

	return bytes[0] << 8 | bytes[1];
}

unsigned int lit_pixels(void)
{
	unsigned int i, count = 0;

	for (i = 0; i < config.width * config.height; i++)
		count += chip_glass(chip)[i / 8] >> i % 8 & 1;

	return count;
}

int main(int argc, char **argv)
{
	static const struct test_case *const suites[] = {
		serial_cases, parallel_cases, pace_cases, core_cases,
		glass_cases, power_cases, damage_cases, field_cases, emulator_cases, NULL,
	};
	const struct test_case *const *suite, *test;

	for (suite = suites; *suite; suite++) {
		for (test = *suite; test->name; test++) {
			if (argc < 2) {
				puts(test->name);
			} else if (!strcmp(argv[1], test->name)) {
				test->run();
				chip_free(chip);
				return 0;
			}
		}
	}

	return argc < 2 ? 0 : 2;
}
