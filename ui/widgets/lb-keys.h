/* Keys, pedals and scanners.
 *
 * A scanner is a keyboard that types fast and ends with Enter, so nothing printable, and neither
 * Enter, Tab, Space nor Down, can ever be a command. A held key is one press. */
#pragma once

#include "profile/lb-settings.h"
#include "widgets/lb-widgets.h"

/* In the order of the settings' keys. */
typedef enum {
    LB_KEY_CONFIRM,
    LB_KEY_BACK,
    LB_KEY_DEFECT,
    LB_KEY_RETEST,
    LB_KEY_NEXT_PAGE,
    LB_KEY_CLOSE,
    LB_KEY_POWER_OFF,
    LB_KEY_NONE,
} LbKey;

/* Takes each command's keys from the settings. After an error the keys stay as they were. */
bool lb_keys_configure(const LbSettings *settings, GError **error);

/* Checks each command's key names, such as "F2; Page_Down". */
bool lb_keys_check(const char *const names[LB_KEY_NONE], GError **error);

/* As in "F2  Looks right". The caller frees it. */
char *lb_keys_label(LbKey key, const char *text);
void lb_keys_set_label(GtkButton *button, LbKey key, const char *text);

typedef struct {
    /* Returns whether it took the command. */
    bool (*command)(GtkWindow *window, LbKey key);
    /* What was typed outside any entry, so far or, with `complete`, in the end. May be NULL. */
    void (*scan)(GtkWindow *window, const char *text, bool complete);
    /* Whether Enter and Space are barred from whatever has the focus. May be NULL. */
    bool (*is_guarded)(GtkWindow *window);
    /* Commands wait until their key is let go. A window that a key closes would miss its release.
     */
    bool on_release;
} LbKeyHandler;

/* Sees every key before the window's widgets do. */
void lb_keys_attach(GtkWindow *window, const LbKeyHandler *handler);
