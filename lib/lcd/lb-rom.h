/* The character ROMs: which code shows which character. */
#pragma once

#include "base/lb-error.h"

typedef struct LbRom LbRom;

/* Stands for a symbol that the ROM has but whose meaning the charts do not settle. */
#define LB_ROM_UNIDENTIFIED ((gunichar)0xFFFD)

/* "0a" (katakana) and "0t" (Cyrillic) of ST7066U, or "big5" of ST7920. NULL for other names. */
const LbRom *lb_rom_find(const char *name);

/* As in "ST7066U-0A". */
const char *lb_rom_get_title(const LbRom *self);

/* The ROM that could be fitted in this one's place by mistake, or NULL. */
const LbRom *lb_rom_get_sibling(const LbRom *self);

/* Whether it has the 16x16 Big5 glyphs, whose codes take two bytes. */
bool lb_rom_has_big5(const LbRom *self);

/* The character at `code`, or 0 where the ROM is blank or the code belongs to CGRAM. */
gunichar lb_rom_decode(const LbRom *self, uint16_t code);

/* The code that shows `c`. The error names a character that the ROM lacks. */
LB_MUST_CHECK bool lb_rom_encode(const LbRom *self, gunichar c, uint16_t *code, GError **error);

/* The Big5 codes of ST7920 in order: symbols, then level 1, then part of level 2. */
enum {
    LB_BIG5_SYMBOLS = 408,
    LB_BIG5_LEVEL_1 = 5401,
    LB_BIG5_LEVEL_2 = 2230,
    LB_BIG5_COUNT = LB_BIG5_SYMBOLS + LB_BIG5_LEVEL_1 + LB_BIG5_LEVEL_2,
};

uint16_t lb_big5_code_at(uint32_t index);
