/* The random draw, and where in the packing a drawn unit lies. Pure functions. */
#pragma once

#include "base/lb-error.h"

typedef struct {
    uint32_t pockets; /* In a tray. */
    uint32_t trays;   /* In a stack. */
    uint32_t stacks;  /* In a carton. */
    uint32_t across;  /* Pockets in one row of a tray. */
} LbPacking;

/* All from 1. Tray 1 is the top of its stack. */
typedef struct {
    uint32_t carton;
    uint32_t stack;
    uint32_t tray;
    uint32_t pocket;
} LbPlace;

/* Fills `positions` with `n` different positions from 1 to `lot_size`, in the order drawn, so
 * that any first few are a simple random sample too. A seed gives the same draw on every machine,
 * and a larger `n` only extends it. `n` is at most `lot_size`. */
void lb_draw(uint64_t seed, uint32_t lot_size, uint32_t n, uint32_t *positions);

LbPlace lb_packing_locate(const LbPacking *packing, uint32_t position);
