/* One picture for a module to show. */
#pragma once

#include "base/lb-error.h"

enum {
    LB_CELL_WIDTH = 5, /* Of a character module's cell, in dots. */
    LB_CELL_HEIGHT = 8,
    LB_CGRAM_GLYPHS = 8,
    LB_MAX_WIDTH = 200,
    LB_MAX_HEIGHT = 64,
    LB_MAX_CODES = 160,
};

/* A byte a dot, row by row, 1 where the dot is on. There are no gaps between characters. */
typedef struct {
    uint32_t width;
    uint32_t height;
    uint8_t dots[LB_MAX_WIDTH * LB_MAX_HEIGHT];
} LbBitmap;

typedef enum {
    LB_CURSOR_NONE,
    LB_CURSOR_UNDERLINE,
    LB_CURSOR_BLINK,
} LbCursor;

typedef struct {
    bool is_text;                /* `codes` go to the module; otherwise `bitmap` does. */
    uint8_t codes[LB_MAX_CODES]; /* Row by row. A Big5 code takes two, from an even place. */
    uint8_t cgram[LB_CGRAM_GLYPHS][LB_CELL_HEIGHT];
    uint32_t n_glyphs; /* How many of `cgram` are used. */
    LbCursor cursor;
    uint32_t cursor_cell;
    LbBitmap bitmap; /* What the glass should show, for text too. */
} LbFrame;

/* Dots outside the bitmap read as off and are not written. */
bool lb_bitmap_get(const LbBitmap *self, uint32_t x, uint32_t y);
void lb_bitmap_set(LbBitmap *self, uint32_t x, uint32_t y, bool on);

bool lb_bitmap_equal(const LbBitmap *a, const LbBitmap *b);
