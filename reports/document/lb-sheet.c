#include "document/lb-sheet.h"

#include "base/lb-decimal.h"
#include "drawing/lb-photo.h"

#include <math.h>

#define AIRY_ROW 20.0

LbSheet *lb_sheet_new(LbWording *wording, const char *name, const double *widths)
{
    g_return_val_if_fail(wording != NULL, NULL);
    g_return_val_if_fail(name != NULL, NULL);
    g_return_val_if_fail(widths != NULL && widths[0] > 0, NULL);

    LbSheet *self = g_new0(LbSheet, 1);

    self->wording = wording;
    self->name = _(name);
    self->widths = g_array_new(FALSE, FALSE, sizeof(double));
    self->heights = g_array_new(FALSE, FALSE, sizeof(double));
    self->cells = g_array_new(FALSE, FALSE, sizeof(LbCell));
    self->pictures = g_array_new(FALSE, FALSE, sizeof(LbPicture));
    self->charts = g_array_new(FALSE, FALSE, sizeof(LbSheetChart));
    for (size_t i = 0; widths[i] > 0; i++)
        g_array_append_vals(self->widths, &widths[i], 1);
    g_assert(self->widths->len <= UINT8_MAX);
    return self;
}

void lb_sheet_free(LbSheet *self)
{
    g_return_if_fail(self != NULL);

    for (size_t i = 0; i < self->pictures->len; i++)
        g_bytes_unref(g_array_index(self->pictures, LbPicture, i).bytes);
    g_array_unref(self->pictures);
    g_array_unref(self->charts);
    g_array_unref(self->cells);
    g_array_unref(self->heights);
    g_array_unref(self->widths);
    g_free(self);
}

void lb_sheet_row(LbSheet *self, double height)
{
    g_return_if_fail(self != NULL);

    /* A form in one language has room to spare on its page. */
    if (height <= 0 && self->one_page && !lb_wording_is_bilingual(self->wording))
        height = AIRY_ROW;
    g_array_append_val(self->heights, height);
    self->column = 0;
}

static bool has_room(const LbSheet *self, uint32_t span)
{
    return self->heights->len > 0 && span > 0 && self->column + span <= self->widths->len;
}

static LbCell *add_cell(LbSheet *self, uint32_t span, LbCellType type, LbStyle style)
{
    const LbCell cell = {.row = self->heights->len - 1,
                         .column = (uint8_t)self->column,
                         .span = (uint8_t)span,
                         .type = (uint8_t)type,
                         .style = (uint8_t)style};

    g_array_append_val(self->cells, cell);
    self->column += span;
    return &g_array_index(self->cells, LbCell, self->cells->len - 1);
}

void lb_sheet_text(LbSheet *self, uint32_t span, LbStyle style, const char *text)
{
    g_return_if_fail(self != NULL);
    g_return_if_fail(has_room(self, span));
    g_return_if_fail(style < LB_STYLE_COUNT);

    add_cell(self, span, LB_CELL_TEXT, style)->text = lb_wording_keep(self->wording, text);
}

void lb_sheet_number(LbSheet *self, uint32_t span, LbCellType type, double number)
{
    g_return_if_fail(self != NULL);
    g_return_if_fail(has_room(self, span));
    g_return_if_fail(type != LB_CELL_TEXT && type < LB_CELL_TYPE_COUNT);

    /* A workbook with a NaN in it cannot be opened. */
    if (isfinite(number))
        add_cell(self, span, type, LB_STYLE_CENTRED)->number = number;
    else
        lb_sheet_text(self, span, LB_STYLE_CELL, NULL);
}

void lb_sheet_count(LbSheet *self, uint32_t span, LbStyle style, uint32_t count)
{
    g_return_if_fail(self != NULL);
    g_return_if_fail(has_room(self, span));
    g_return_if_fail(style < LB_STYLE_COUNT);

    add_cell(self, span, LB_CELL_COUNT, style)->number = count;
}

void lb_sheet_thousandths(LbSheet *self, uint32_t span, int64_t value)
{
    g_return_if_fail(self != NULL);

    lb_sheet_number(self, span, LB_CELL_NUMBER,
                    value != LB_UNSET ? (double)value / 1000 : (double)NAN);
}

void lb_sheet_ratio(LbSheet *self, uint32_t span, uint64_t part, uint64_t whole)
{
    g_return_if_fail(self != NULL);

    lb_sheet_number(self, span, LB_CELL_PERCENT,
                    whole > 0 ? (double)part / (double)whole : (double)NAN);
}

void lb_sheet_date(LbSheet *self, uint32_t span, const char *iso)
{
    g_return_if_fail(self != NULL);

    GDate date;

    if (iso != NULL && lb_date_parse(iso, LB_DATE_UNSETTLED, &date, NULL))
        lb_sheet_number(self, span, LB_CELL_DATE, lb_date_to_serial(&date));
    else
        lb_sheet_text(self, span, LB_STYLE_CENTRED, iso);
}

void lb_sheet_time(LbSheet *self, uint32_t span, LbCellType type, LbTime time)
{
    g_return_if_fail(self != NULL);
    g_return_if_fail(type == LB_CELL_DATE || type == LB_CELL_TIME);

    const double days = lb_cell_count_days(time);

    lb_sheet_number(self, span, type, type == LB_CELL_DATE ? floor(days) : days);
}

void lb_sheet_words(LbSheet *self, uint32_t span, LbStyle style, const char *text)
{
    g_return_if_fail(self != NULL);

    lb_sheet_text(self, span, style, lb_wording_say(self->wording, "\n", text));
}

void lb_sheet_banner(LbSheet *self, LbStyle style, const char *text)
{
    g_return_if_fail(self != NULL);

    lb_sheet_row(self, 0);
    lb_sheet_text(self, self->widths->len, style, text);
}

void lb_sheet_headings(LbSheet *self, const LbHeading *headings)
{
    g_return_if_fail(self != NULL);
    g_return_if_fail(headings != NULL);

    lb_sheet_row(self, 0);
    for (size_t i = 0; headings[i].span != 0; i++)
        lb_sheet_words(self, headings[i].span, LB_STYLE_HEADING, headings[i].text);
}

void lb_sheet_begin_table(LbSheet *self, const char *const *headings)
{
    g_return_if_fail(self != NULL);
    g_return_if_fail(headings != NULL);

    self->has_table = true;
    self->heading_row = self->heights->len;
    lb_sheet_row(self, 0);
    for (size_t i = 0; headings[i] != NULL; i++)
        lb_sheet_words(self, 1, LB_STYLE_HEADING, headings[i]);
}

void lb_sheet_end_table(LbSheet *self, const char *if_empty)
{
    g_return_if_fail(self != NULL);
    g_return_if_fail(self->has_table);

    self->table_end = self->heights->len;
    if (if_empty != NULL && self->table_end == self->heading_row + 1)
        lb_sheet_banner(self, LB_STYLE_MUTED, lb_wording_say(self->wording, "  ", if_empty));
}

void lb_sheet_picture(LbSheet *self, GBytes *bytes, double width, double height)
{
    g_return_if_fail(self != NULL);
    g_return_if_fail(bytes != NULL);
    g_return_if_fail(has_room(self, 1));

    uint32_t pixels[2];

    if (!lb_photo_measure(bytes, pixels)) {
        g_warning("A picture of the sheet %s cannot be read", self->name);
        return;
    }

    const double scale = MIN(width / pixels[0], height / pixels[1]);
    const LbPicture picture = {self->heights->len - 1, self->column,      g_bytes_ref(bytes),
                               pixels[0] * scale,      pixels[1] * scale, scale};

    g_array_append_val(self->pictures, picture);
}

/* A spreadsheet gives a digit 7 pixels and each column 5 more; a pixel is three quarters of a
 * point. */
double lb_sheet_measure(const LbSheet *self, uint32_t column, uint32_t span)
{
    g_return_val_if_fail(self != NULL, 0);
    g_return_val_if_fail(column + span <= self->widths->len, 0);

    double pixels = 0;

    for (uint32_t i = column; i < column + span; i++)
        pixels += g_array_index(self->widths, double, i) * 7 + 5;
    return pixels * 0.75;
}
