/* A simulated module in its socket. It sees only pin levels and time, and objects to whatever its
 * datasheet forbids. Plain C with no library calls, so that a kernel module can hold one too. */
#pragma once

#include "sim/lb-sim-state.h"

void lb_sim_init(LbSimModule *self, const LbSimConfig *config);

/* The computer drives the lines in `driven` to `levels` at `now`, which never goes back. */
void lb_sim_drive(LbSimModule *self, uint64_t now, uint32_t levels, uint32_t driven);

/* The computer reads the data lines and the keys. */
uint32_t lb_sim_sense(LbSimModule *self, uint64_t now);

/* What a logic analyser at the socket would show, without disturbing anything. */
uint32_t lb_sim_probe(const LbSimModule *self, uint64_t now, uint32_t *driven);

/* The next time after `after` at which the module changes the lines by itself, or 0. */
uint64_t lb_sim_next_change(const LbSimModule *self, uint64_t after);

/* Fills `dots`, a byte a dot and row by row. A blinking cursor is caught while it is dark. */
void lb_sim_render(const LbSimModule *self, uint8_t *dots);
bool lb_sim_is_lit(const LbSimModule *self);

/* How many bytes `ram_byte` can name. */
uint32_t lb_sim_count_ram(const LbSimConfig *config);
uint32_t lb_sim_count_chips(const LbSimConfig *config);
