/* Translation from gettext catalogues.
 *
 * The catalogue is read here and not by the C library, whose language is one for the whole process
 * and needs a generated locale. A report is written in its own language, on another thread, while
 * the window keeps the operator's. */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

typedef enum {
    LB_LANGUAGE_ENGLISH,
    LB_LANGUAGE_CHINESE, /* Traditional, as used in Taiwan. */
    LB_LANGUAGE_UNSET,
} LbLanguage;

#define _(text) lb_translate(text)
#define N_(text) (text)

/* The language that the environment asks for. */
LbLanguage lb_language_from_environment(void);

/* For the whole process. Call it before starting any thread. */
void lb_language_set(LbLanguage language);

/* For this thread, until it is called with LB_LANGUAGE_UNSET. Returns what it replaces. */
LbLanguage lb_language_override(LbLanguage language);

LbLanguage lb_language_get(void);

/* `text` in the current language, or itself if it has no translation. */
const char *lb_translate(const char *text) G_GNUC_FORMAT(1);
