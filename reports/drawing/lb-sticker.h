/* A page for a thermal printer: black on white, with a heading, named values and a Code 128
 * barcode. Bad news is told by a black bar and a word. */
#pragma once

#include "drawing/lb-canvas.h"

/* 100 x 60 mm, in points. */
#define LB_LABEL_WIDTH 283.46
#define LB_LABEL_HEIGHT 170.08

enum {
    LB_STICKER_ROW_LIMIT = 10
};

typedef struct {
    const char *name;
    const char *value;
} LbStickerField;

typedef struct {
    const char *heading;
    bool good_news;
    const char *instruction;
    /* A row has one field, or two short ones. A field without a value is left out. */
    LbStickerField rows[LB_STICKER_ROW_LIMIT][2];
    const char *barcode;
} LbSticker;

void lb_sticker_paint(const LbSticker *self, cairo_t *cr);
