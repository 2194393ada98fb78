/* The built-in patterns: a table of what each is called, which models can show it, and how to
 * draw its pages. Callers outside this folder use lb-pages.h. */
#pragma once

#include "profile/lb-model.h"

typedef struct {
    const char *name;
    const char *title; /* Both marked for translation. */
    const char *prompt;
    uint32_t features; /* The driver needs one of them; 0 for any. */
    bool needs_backlight;
    uint32_t (*count_pages)(const LbPanel *panel); /* NULL for one. */
    /* Fills `codes` and sets `is_text`, or draws into `bitmap`, of a blank frame. */
    void (*draw)(const LbPanel *panel, uint32_t page, LbFrame *frame);
} LbPattern;

/* Each table ends with a pattern that has no name. */
extern const LbPattern lb_dot_patterns[];
extern const LbPattern lb_rom_patterns[];

/* A blank frame of the panel's size, whose codes are spaces. */
void lb_frame_init(LbFrame *frame, const LbPanel *panel);

/* Completes a drawn frame. Text gets the bitmap that it should produce. On a character module a
 * bitmap becomes CGRAM glyphs, which fails if its cells need more than eight. */
LB_MUST_CHECK bool lb_frame_finish(LbFrame *frame, const LbPanel *panel, GError **error);

/* Lays UTF-8 text out, in the ROM where there is one and as dots otherwise. It wraps at the end of
 * a row, and a line break or "\n" starts a new one. Counts the pages and, unless `frame` is NULL,
 * draws page `page`. The error names a character that cannot be shown. */
LB_MUST_CHECK bool lb_text_pattern_draw(const LbPanel *panel, const char *text, uint32_t page,
                                        LbFrame *frame, uint32_t *n_pages, GError **error);
