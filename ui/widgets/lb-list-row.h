/* A row of a list: a title, and perhaps a subtitle, a badge and a button. It emits
 * "button-clicked". */
#pragma once

#include "widgets/lb-widgets.h"

#define LB_TYPE_LIST_ROW (lb_list_row_get_type())
G_DECLARE_FINAL_TYPE(LbListRow, lb_list_row, LB, LIST_ROW, GtkListBoxRow)

/* `subtitle` and `badge` may be NULL. `tone` is the badge's. A row with an `id` can be activated.
 */
LbListRow *lb_list_add_row(GtkListBox *list, const char *id, const char *title,
                           const char *subtitle, const char *badge, LbTone tone);
const char *lb_list_row_get_id(LbListRow *self);

/* For a row that stands for an item or for a place in an array. It too can then be activated. */
void lb_list_row_set_number(LbListRow *self, uint32_t number);
uint32_t lb_list_row_get_number(LbListRow *self);

void lb_list_row_add_button(LbListRow *self, const char *icon, const char *name);
