// SPDX-License-Identifier: GPL-2.0-only
/* flight [CAPTION]: a flight into the sunset, with a caption in the text layer over it. */

#include <time.h>

#include "panel.h"

#define FPS	20

static float seconds, roll, drift;

static float zigzag(float x)
{
	return fabsf(x - floorf(x) - 0.5f) * 2;
}

static float ground(float x, float y)
{
	float distance = 1.6f / (y + 0.1f);
	int tile = floorf(x * distance + 2 * drift) + floorf(distance + 4 * seconds);

	/* The far tiles fade, or they would flicker. */
	return tile & 1 ? 4 * y - 0.5f : 0;
}

static float sky(float x, float y)
{
	float peak = (0.3f * zigzag(0.9f * x + 0.5f) + 0.1f * zigzag(2.3f * x)) * fabsf(x) * 0.8f;

	if (y < peak)
		return y > peak - 0.045f ? 1 : 0.07f;
	if (x * x + (y - 0.1f) * (y - 0.1f) < 0.25f)
		return zigzag(8 * y + seconds) > 0.55f - 1.2f * y;

	return 0;
}

static float scene(int column, int row)
{
	float x = (column - width / 2) * 2.0f / height, y = (row - 0.58f * height) * 2 / height;
	float along = x - roll * y, below = y + roll * x;

	return below > 0 ? ground(along, below) : sky(along + 0.2f * drift, -below);
}

int main(int argc, char **argv)
{
	const char *caption = argc > 1 ? argv[1] : "Night flight";
	struct timespec due;
	char line[128];

	open_panel();
	snprintf(line, sizeof(line), "%*s", (int)(width / 8 + strlen(caption)) / 2, caption);
	set("line1", line);
	set("dither", "ordered");

	clock_gettime(CLOCK_MONOTONIC, &due);
	for (int frame = 0; !stopped; frame = (frame + 1) % (60 * FPS)) {
		seconds = (float)frame / FPS;
		roll = 0.16f * sinf(seconds * M_PI / 1.5f);
		drift = -cosf(seconds * M_PI / 1.5f);
		paint(scene);

		due.tv_nsec += 1000000000 / FPS;
		due.tv_sec += due.tv_nsec / 1000000000;
		due.tv_nsec %= 1000000000;
		clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &due, NULL);
	}

	wipe();
	return 0;
}
