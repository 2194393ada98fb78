/* What every dialog is made from. A dialog is accepted by the confirm key or a click, never by
 * Enter, so a stray scan cannot answer one. The power-off key switches off here too. */
#pragma once

#include "session/lb-station.h"
#include "widgets/lb-widgets.h"

#define LB_TYPE_DIALOG (lb_dialog_get_type())
G_DECLARE_DERIVABLE_TYPE(LbDialog, lb_dialog, LB, DIALOG, AdwWindow)

struct _LbDialogClass {
    AdwWindowClass parent_class;
    /* Returning true closes the dialog. Otherwise it stays, and shows the error if there is one. */
    bool (*accept)(LbDialog *self, GError **error);
};

/* Defines prefix_get_type() for a `Type` that begins with an LbDialog. `on_accept` and `on_clear`,
 * which frees its members, take a `Type *`. */
#define LB_DEFINE_DIALOG(Type, prefix, on_accept, on_clear)                                        \
    typedef LbDialogClass Type##Class;                                                             \
    static GType prefix##_get_type(void);                                                          \
    G_DEFINE_FINAL_TYPE(Type, prefix, LB_TYPE_DIALOG)                                              \
    static bool prefix##_accept(LbDialog *dialog, GError **error)                                  \
    {                                                                                              \
        return on_accept((Type *)dialog, error);                                                   \
    }                                                                                              \
    static void prefix##_finalize(GObject *object)                                                 \
    {                                                                                              \
        on_clear((Type *)object);                                                                  \
        G_OBJECT_CLASS(prefix##_parent_class)->finalize(object);                                   \
    }                                                                                              \
    static void prefix##_class_init(Type##Class *class)                                            \
    {                                                                                              \
        class->accept = prefix##_accept;                                                           \
        G_OBJECT_CLASS(class)->finalize = prefix##_finalize;                                       \
    }                                                                                              \
    static void prefix##_init(Type *self G_GNUC_UNUSED)                                            \
    {                                                                                              \
    }
#define LB_NOTHING_TO_CLEAR (void)

/* `parent` is a widget in the window above which it opens. `body` may be NULL. Without a `verb` it
 * can only be closed. Show it with lb_dialog_present(). */
void lb_dialog_set_up(LbDialog *self, GtkWidget *parent, LbStation *station, const char *title,
                      const char *body, const char *verb);
void lb_dialog_present(LbDialog *self);
LbStation *lb_dialog_get_station(LbDialog *self);

/* For what loses data: the pedal does not accept it, and the button names no key. */
void lb_dialog_require_tap(LbDialog *self, const char *verb);

/* For a dialog whose contents come later: one that grew would run off the screen. */
void lb_dialog_fill_height(LbDialog *self);

/* Shows a message that can only be closed. More may be added to it. */
LbDialog *lb_dialog_tell(GtkWidget *parent, LbStation *station, const char *title,
                         const char *body);

/* Each adds a labelled row. `text` may be NULL. */
GtkEditable *lb_dialog_add_entry(LbDialog *self, const char *label, const char *text);
GtkDropDown *lb_dialog_add_choice(LbDialog *self, const char *label, const char *const *choices);

/* An entry that no input method touches, for what a scanner may type. */
GtkEditable *lb_dialog_add_code_entry(LbDialog *self, const char *label, const char *text);

/* An entry with a list to pick from beside it, which shows while it holds something. */
GtkEditable *lb_dialog_add_suggesting_entry(LbDialog *self, const char *label,
                                            GtkStringList *suggestions);

/* Across the whole width. */
void lb_dialog_add_widget(LbDialog *self, GtkWidget *widget);
GtkLabel *lb_dialog_add_label(LbDialog *self, const char *text, const char *css_class);

/* The entry that a scan fills when no entry has the focus, as long as it is empty. */
void lb_dialog_set_scan_target(LbDialog *self, GtkEditable *entry);

/* NULL clears it. */
void lb_dialog_show_error(LbDialog *self, const char *text);

/* From the one until the other the dialog stays open and takes no input. Ending closes it, or shows
 * the error. `dialog` is an LbDialog. */
void lb_dialog_begin_work(LbDialog *self);
void lb_dialog_end_work(GObject *dialog, const GError *error);

/* Ends the work, and neither closes nor complains. */
void lb_dialog_return_to_form(LbDialog *self);

/* Begins work, and runs an errand whose `done` must end it. */
void lb_dialog_run(LbDialog *self, const LbErrand *errand, void *data);

/* A `done` that ends the work, and tells the station of the change. */
void lb_dialog_on_written(GObject *dialog, void *data, const GError *error);
