/* Filling a sheet of lb-document.h, and how its cells look. */
#include "document/lb-document.h"

#include "base/lb-decimal.h"
#include "drawing/lb-photo.h"

#include <math.h>

#define INK 0x1A1A1A
#define NAVY 0x1F3A5F
#define AIRY_ROW 20.0
#define SECONDS_A_DAY 86400.0
#define UNIX_EPOCH_SERIAL 25569

const LbLook *lb_style_get_look(LbStyle style)
{
    static const LbLook looks[LB_STYLE_COUNT] = {
        [LB_STYLE_CELL] = {9, false, false, true, INK, 0},
        [LB_STYLE_CENTRED] = {9, false, true, true, INK, 0},
        [LB_STYLE_LABEL] = {9, false, false, true, NAVY, 0xEAF0F7},
        [LB_STYLE_HEADING] = {9, true, true, true, NAVY, 0xD9E3F0},
        [LB_STYLE_SECTION] = {10, true, false, true, 0xFFFFFF, NAVY},
        [LB_STYLE_TITLE] = {16, true, true, false, NAVY, 0},
        [LB_STYLE_COMPANY] = {12, true, true, false, INK, 0},
        [LB_STYLE_NOTE] = {8, false, false, false, 0x555555, 0},
        [LB_STYLE_MUTED] = {9, false, true, true, 0x777777, 0xF4F4F4},
        [LB_STYLE_GOOD] = {9, false, true, true, 0x14652B, 0},
        [LB_STYLE_BAD] = {9, true, true, true, 0xA51D1D, 0xFCE8E6},
        [LB_STYLE_WARNING] = {9, true, true, true, 0x7A4B00, 0xFFF2CC},
        [LB_STYLE_ACCEPT] = {15, true, true, true, 0x14652B, 0xE3F4E6},
        [LB_STYLE_REJECT] = {15, true, true, true, 0xA51D1D, 0xFCE8E6},
    };

    return &looks[style];
}

void lb_sheet_row(LbSheet *self, double height)
{
    g_return_if_fail(self != NULL);

    /* A form in one language has room to spare on its page. */
    if (height <= 0 && self->one_page && self->document->options->language != LB_REPORT_BOTH)
        height = AIRY_ROW;
    g_array_append_val(self->heights, height);
    self->column = 0;
}

static LbCell *add_cell(LbSheet *self, uint32_t span, LbCellType type, LbStyle style)
{
    const LbCell cell = {.row = self->heights->len - 1,
                         .column = (uint8_t)self->column,
                         .span = (uint8_t)span,
                         .type = (uint8_t)type,
                         .style = (uint8_t)style};

    g_assert(self->column + span <= self->widths->len);
    g_array_append_val(self->cells, cell);
    self->column += span;
    return &g_array_index(self->cells, LbCell, self->cells->len - 1);
}

void lb_sheet_text(LbSheet *self, uint32_t span, LbStyle style, const char *text)
{
    g_return_if_fail(self != NULL);

    add_cell(self, span, LB_CELL_TEXT, style)->text = lb_document_keep(self->document, text);
}

void lb_sheet_number(LbSheet *self, uint32_t span, LbCellType type, double number)
{
    g_return_if_fail(self != NULL);

    /* A workbook with a NaN in it cannot be opened. */
    if (isfinite(number))
        add_cell(self, span, type, LB_STYLE_CENTRED)->number = number;
    else
        lb_sheet_text(self, span, LB_STYLE_CELL, NULL);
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

    const int64_t seconds = time.utc_us / G_USEC_PER_SEC + time.offset_s;
    const double days = UNIX_EPOCH_SERIAL + (double)seconds / SECONDS_A_DAY;

    lb_sheet_number(self, span, type, type == LB_CELL_DATE ? floor(days) : days);
}

void lb_sheet_words(LbSheet *self, uint32_t span, LbStyle style, const char *text)
{
    g_return_if_fail(self != NULL);

    lb_sheet_text(self, span, style, lb_document_say(self->document, "\n", text));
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

    self->has_table = true;
    self->heading_row = self->heights->len;
    lb_sheet_row(self, 0);
    for (size_t i = 0; headings[i] != NULL; i++)
        lb_sheet_words(self, 1, LB_STYLE_HEADING, headings[i]);
}

void lb_sheet_end_table(LbSheet *self, const char *if_empty)
{
    g_return_if_fail(self != NULL);

    self->table_end = self->heights->len;
    if (if_empty != NULL && self->table_end == self->heading_row + 1)
        lb_sheet_banner(self, LB_STYLE_MUTED, lb_document_say(self->document, "  ", if_empty));
}

void lb_sheet_picture(LbSheet *self, GBytes *bytes, double width, double height)
{
    g_return_if_fail(self != NULL);
    g_return_if_fail(bytes != NULL);

    uint32_t pixels[2];

    if (!lb_photo_measure(bytes, pixels))
        return;

    const double scale = MIN(width / pixels[0], height / pixels[1]);
    const LbPicture picture = {self->heights->len - 1, self->column,      g_bytes_ref(bytes),
                               pixels[0] * scale,      pixels[1] * scale, scale};

    g_array_append_val(self->pictures, picture);
}

static char *format_count(double number)
{
    GString *text = g_string_new(lb_decimal_format(llround(number), 0).text);

    for (gssize at = (gssize)text->len - 3; at > (number < 0); at -= 3)
        g_string_insert_c(text, at, ',');
    return g_string_free(text, FALSE);
}

char *lb_cell_format(const LbCell *cell)
{
    g_return_val_if_fail(cell != NULL, NULL);

    char text[G_ASCII_DTOSTR_BUF_SIZE];

    switch ((LbCellType)cell->type) {
    case LB_CELL_TEXT:
        return g_strdup(cell->text != NULL ? cell->text : "");
    case LB_CELL_NUMBER:
        return g_strdup(g_ascii_formatd(text, sizeof text, "%.15g", cell->number));
    case LB_CELL_COUNT:
        return format_count(cell->number);
    case LB_CELL_PERCENT:
        /* A spreadsheet rounds 3.125 up, and printf would round it to even. */
        return g_strconcat(
            g_ascii_formatd(text, sizeof text, "%.2f", round(cell->number * 10000) / 100), "%",
            NULL);
    case LB_CELL_AQL:
        return g_strdup(g_ascii_formatd(text, sizeof text,
                                        cell->number < 0.1 ? "%.3f"
                                        : cell->number < 1 ? "%.2f"
                                                           : "%.1f",
                                        cell->number));
    default:
        return lb_time_format(
            (LbTime){llround((cell->number - UNIX_EPOCH_SERIAL) * SECONDS_A_DAY) * G_USEC_PER_SEC,
                     0},
            cell->type == LB_CELL_DATE ? "%F" : "%F %H:%M");
    }
}

/* A spreadsheet gives a digit 7 pixels and each column 5 more; a pixel is three quarters of a
 * point. */
double lb_sheet_measure(const LbSheet *self, uint32_t column, uint32_t span)
{
    g_return_val_if_fail(self != NULL, 0);

    double pixels = 0;

    for (uint32_t i = column; i < column + span; i++)
        pixels += g_array_index(self->widths, double, i) * 7 + 5;
    return pixels * 0.75;
}
