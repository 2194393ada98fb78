#include "sampling/lb-draw.h"

/* SplitMix64. GRand is not used because an environment variable can change its sequence. */
static uint64_t next_random(uint64_t *state)
{
    uint64_t z = *state += 0x9E3779B97F4A7C15U;

    z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9U;
    z = (z ^ z >> 27) * 0x94D049BB133111EBU;
    return z ^ z >> 31;
}

static uint32_t random_below(uint64_t *state, uint32_t bound)
{
    const uint64_t fair_limit = UINT64_MAX - UINT64_MAX % bound;
    uint64_t value = next_random(state);

    while (value >= fair_limit)
        value = next_random(state);
    return (uint32_t)(value % bound);
}

void lb_draw(uint64_t seed, uint32_t lot_size, uint32_t n, uint32_t *positions)
{
    g_autoptr(GHashTable) taken = g_hash_table_new(g_int_hash, g_int_equal);

    g_return_if_fail(n <= lot_size);
    for (uint32_t i = 0; i < n; i++) {
        do
            positions[i] = 1 + random_below(&seed, lot_size);
        while (g_hash_table_contains(taken, &positions[i]));
        g_hash_table_add(taken, &positions[i]);
    }
}

LbPlace lb_packing_locate(const LbPacking *packing, uint32_t position)
{
    g_return_val_if_fail(packing != NULL, (LbPlace){0});

    const uint32_t tray = (position - 1) / packing->pockets;
    const uint32_t stack = tray / packing->trays;

    return (LbPlace){1 + stack / packing->stacks, 1 + stack % packing->stacks,
                     1 + tray % packing->trays, 1 + (position - 1) % packing->pockets};
}
