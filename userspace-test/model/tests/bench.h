/* SPDX-License-Identifier: GPL-2.0-only */
/* The test bench: one chip, a clock, and a well-behaved host to bend out of shape. */
#ifndef BENCH_H
#define BENCH_H

#include <stdbool.h>

#include "../chip.h"

#define US		1000LL
#define MS		1000000LL
#define SEEDS		32

/* Each takes a string literal of bytes. */
#define INSTRUCT(bytes)	burst(false, bytes, sizeof(bytes) - 1)
#define WRITE(bytes)	burst(true, bytes, sizeof(bytes) - 1)
#define WIRE(bytes)	wire(bytes, sizeof(bytes) - 1)

#define CHECK(condition)	check(condition, #condition, __FILE__, __LINE__)
#define CHECK_CLEAN()		check_fault(NULL, __FILE__, __LINE__)
/* The first fault holds this text. */
#define CHECK_FAULT(text)	check_fault(text, __FILE__, __LINE__)

#define CASE(function)	{ #function, function }

struct test_case {
	const char *name;
	void (*run)(void);
};

/* Each ends with an empty case. */
extern const struct test_case serial_cases[], parallel_cases[], pace_cases[], core_cases[],
			      glass_cases[], power_cases[], damage_cases[], field_cases[],
			      emulator_cases[];

extern struct chip_config config;
extern struct chip *chip;
extern long long now;
extern unsigned int bit_period;
extern unsigned char spi_mode;

void check(bool ok, const char *what, const char *file, int line);
void check_fault(const char *text, const char *file, int line);

/* A new chip from config: at time 0; 40 ms later and selected; or started up and blank. */
void power_on(void);
void settle(void);
void boot(void);
void boot_into_graphics(void);

void wait_ns(long long ns);
void set_pin(enum chip_pin pin, bool level);
void wire(const char *bytes, size_t count);
void set_lines(unsigned char lines, bool rs);
void strobe(unsigned char lines, bool rs);
/* Slow enough for any rule but those after Clear. */
void burst(bool data, const char *bytes, size_t count);

struct chip_status status(void);
unsigned int ram(enum chip_ram which, unsigned int index);
/* The 16 pixels from (16 * column, y). */
unsigned int glass_word(unsigned int column, unsigned int y);
unsigned int lit_pixels(void);

#endif
