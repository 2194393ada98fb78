/* Stand-in shapes for the ST7066U ROMs. They resemble the controller's, but are not a copy. */
#pragma once

#include <glib.h>
#include <stdint.h>

/* A byte a row, the top row highest; bit 4 is the left dot. NULL if there is no shape for `c`. */
const uint64_t *lb_font_5x8_find(gunichar c);
