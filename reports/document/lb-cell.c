#include "document/lb-cell.h"

#include "base/lb-decimal.h"

#include <math.h>

#define INK 0x1A1A1A
#define NAVY 0x1F3A5F
#define SECONDS_A_DAY 86400.0
#define UNIX_EPOCH_SERIAL 25569

const LbLook *lb_style_get_look(LbStyle style)
{
    g_return_val_if_fail(style < LB_STYLE_COUNT, NULL);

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
        [LB_STYLE_CAUTION] = {15, true, true, true, 0x7A4B00, 0xFFF2CC},
    };

    return &looks[style];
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

double lb_cell_count_days(LbTime time)
{
    const int64_t seconds = time.utc_us / G_USEC_PER_SEC + time.offset_s;

    return UNIX_EPOCH_SERIAL + (double)seconds / SECONDS_A_DAY;
}
