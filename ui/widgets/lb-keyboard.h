/* Keys, pedals and scanners.
 *
 * A scanner is a keyboard that types fast and ends with Enter, so nothing printable, and neither
 * Enter, Tab, Space nor Down, can ever be a command. A held key is one press. */
#pragma once

#include "profile/lb-settings.h"
#include "widgets/lb-widgets.h"

typedef enum {
    LB_SHORTCUT_CONFIRM,
    LB_SHORTCUT_BACK,
    LB_SHORTCUT_DEFECT,
    LB_SHORTCUT_RETEST,
    LB_SHORTCUT_NEXT_PAGE,
    LB_SHORTCUT_CLOSE,
    LB_SHORTCUT_POWER_OFF,
    LB_SHORTCUT_COUNT,
} LbShortcut;

/* The setting that holds a command's keys. */
LbSetting lb_shortcut_get_setting(LbShortcut key);

/* Takes each command's keys from the settings. After an error the keys stay as they were. */
LB_MUST_CHECK bool lb_keyboard_configure(const LbSettings *settings, GError **error);

/* Checks each command's key names, such as "F2; Page_Down". */
LB_MUST_CHECK bool lb_keyboard_check(const char *const names[LB_SHORTCUT_COUNT], GError **error);

/* As in "F2  Looks right". */
void lb_keyboard_name_button(GtkButton *button, LbShortcut key, const char *text);

typedef struct {
    /* Returns whether it took the command. */
    bool (*command)(GtkWindow *window, LbShortcut key);
    /* What was typed outside any entry, so far or, with `complete`, in the end. May be NULL. */
    void (*scan)(GtkWindow *window, const char *text, bool complete);
    /* Whether Enter and Space are barred from whatever has the focus. May be NULL. */
    bool (*is_guarded)(GtkWindow *window);
    /* Commands wait until their key is let go. A window that a key closes would miss its release.
     */
    bool on_release;
    /* As the power-off key goes down, even if commands wait. May be NULL. */
    void (*power_off)(GtkWindow *window);
} LbKeyboardHandler;

/* Sees every key before the window's widgets do. */
void lb_keyboard_attach(GtkWindow *window, const LbKeyboardHandler *handler);
