/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef FBCON_H
#define FBCON_H

#include <stdbool.h>
#include <stdint.h>

#include "panel.h"

/* In a set of virtual consoles, bit N stands for ttyN. */
#define ALL_CONSOLES	(~UINT64_C(1))

bool fbcon_is_bound(void);
bool fbcon_draws_on(const struct panel *panel);
bool fbcon_front_is_text(void);
int fbcon_front(void);

int fbcon_find_monitor(void);
uint64_t fbcon_consoles_on(int fb);
int fbcon_move(uint64_t consoles, int fb);
int fbcon_take_off(const struct panel *panel);
void fbcon_revive(void);

#endif
