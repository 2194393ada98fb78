/* Text for a PDF that must be small. cairo 1.16 embeds most of a megabyte of each CJK font, however
 * few characters are used; this embeds only their outlines. The text can still be searched. */
#pragma once

#include <pango/pangocairo.h>

/* As pango_cairo_show_layout(), with the layout's top left corner at (x, y). */
void lb_lettering_show(cairo_t *cr, PangoLayout *layout, double x, double y);
