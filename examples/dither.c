// SPDX-License-Identifier: GPL-2.0-only
/* A ringed planet, drawn once in shades of grey. The driver dithers it three ways. */

#include "panel.h"

#define SPACE	-1.0f

/* A ball of radius 1, lit from the upper left */
static float ball(float x, float y)
{
	float z2 = 1 - x * x - y * y;

	return z2 < 0 ? SPACE : fmaxf(0.2f - 0.45f * x - 0.35f * y + 0.5f * sqrtf(z2), 0.1f);
}

static float planet(float x, float y)
{
	/* Along the tilted rings, and across them */
	float u = 0.96f * x + 0.28f * y, v = 0.96f * y - 0.28f * x;
	float radius = hypotf(u, v / 0.26f), shade = ball(x, y);

	if (shade == SPACE || v > 0) {
		if (radius > 1.4f && radius < 2.15f)
			return fabsf(radius - 1.82f) < 0.05f ? 0 : 0.8f - 0.2f * u;
		if (radius > 1.2f && radius < 2.35f && shade != SPACE)
			return 0;
	}

	return shade;
}

static float sky(int x, int y)
{
	float size = 0.42f * height;
	float shade = planet((x - width + 2.15f * size) / size, (y - 0.45f * height) / size);

	/* Black behind the caption keeps it legible. */
	if (x < 74 && y >= height - 14)
		return 0;
	if (shade == SPACE)
		shade = ball((x - 0.5f * size) / size * 3, (y - 1.35f * size) / size * 3);

	return shade == SPACE ? rand() % 110 == 0 : shade;
}

int main(void)
{
	static const char *const dithers[] = { "none", "ordered", "diffusion" };

	open_panel();
	paint(sky);

	for (int i = 0; !stopped; i = (i + 1) % 3) {
		set("dither", dithers[i]);
		set(height > 32 ? "line4" : "line2", dithers[i]);
		sleep(1);
	}

	wipe();
	return 0;
}
