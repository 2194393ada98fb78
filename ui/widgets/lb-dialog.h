/* Every dialog and file chooser. A dialog is accepted by the confirm key or a click, never by
 * Enter, so a stray scan cannot answer one. */
#pragma once

#include "widgets/lb-widgets.h"

#define LB_TYPE_DIALOG (lb_dialog_get_type())
G_DECLARE_FINAL_TYPE(LbDialog, lb_dialog, LB, DIALOG, AdwWindow)

/* Returning false keeps the dialog open and shows the error. */
typedef bool (*LbDialogAccept)(void *owner, LbDialog *dialog, GError **error);

/* `owner` is a widget in the window above which it opens. `body` may be NULL. Without a `verb` it
 * can only be closed. Show it with lb_dialog_present(). */
LbDialog *lb_dialog_new(void *owner, const char *title, const char *body, const char *verb,
                        LbDialogAccept accept);
void lb_dialog_present(LbDialog *self);

/* Each adds a labelled row. `key` names it for the getters. */
GtkEntry *lb_dialog_add_entry(LbDialog *self, const char *key, const char *label, const char *text);
GtkDropDown *lb_dialog_add_choice(LbDialog *self, const char *key, const char *label,
                                  const char *const *choices);
void lb_dialog_add_row(LbDialog *self, const char *key, const char *label, GtkWidget *widget);

/* An entry with a list to pick from beside it. */
GtkEntry *lb_dialog_add_suggesting_entry(LbDialog *self, const char *key, const char *label,
                                         const char *const *suggestions);

/* Across the whole width. */
void lb_dialog_add_widget(LbDialog *self, const char *key, GtkWidget *widget);

/* Gives a key to a widget that lies inside another. */
void lb_dialog_name_widget(LbDialog *self, const char *key, GtkWidget *widget);

/* The text of an entry or a choice; NULL if there is no such row. */
const char *lb_dialog_get(LbDialog *self, const char *key);
uint32_t lb_dialog_get_choice(LbDialog *self, const char *key);
void *lb_dialog_get_widget(LbDialog *self, const char *key);
void *lb_dialog_get_owner(LbDialog *self);

/* The entry that a scan fills when no entry has the focus. */
void lb_dialog_set_scan_target(LbDialog *self, const char *key);

/* Shows an error in the dialog; NULL clears it. */
void lb_dialog_show_error(LbDialog *self, const char *text);

/* A message that can only be closed. */
void lb_dialog_tell(void *owner, const char *title, const char *body);

typedef void (*LbFileChosen)(void *owner, const char *path);

/* `suffixes` are such as "png;jpg". `chosen` is not called if the user cancels. */
void lb_dialog_choose_file(void *owner, const char *title, const char *suffixes,
                           LbFileChosen chosen);
