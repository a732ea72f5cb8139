/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Files in QEMU's working folder, through Arm semihosting. A call takes no guest
 * time, however long it blocks, so talking to the host never shows in a measurement.
 */

#ifndef SEMIHOST_H
#define SEMIHOST_H

#define SEMIHOST_OPEN	1
#define SEMIHOST_WRITE	5
#define SEMIHOST_READ	6

#define SEMIHOST_RDONLY	1
#define SEMIHOST_APPEND	9

/* A read or write returns how many bytes are left. */
static inline long semihost(long call, long a, long b, long c)
{
	long block[] = { a, b, c };
	long result;

#ifdef __arm__
	/* Debian's armhf code is Thumb. */
	asm volatile("mov r0, %1; mov r1, %2; svc 0xab; mov %0, r0"
		     : "=r" (result) : "r" (call), "r" (block) : "r0", "r1", "memory");
#else
	asm volatile("mov x0, %1; mov x1, %2; hlt #0xf000; mov %0, x0"
		     : "=r" (result) : "r" (call), "r" (block) : "x0", "x1", "memory");
#endif

	return result;
}

static inline long semihost_open(const char *name, long mode)
{
	return semihost(SEMIHOST_OPEN, (long)name, mode, __builtin_strlen(name));
}

#endif
