/* Text as people type and save it. Returned strings are UTF-8, and the caller frees them. */
#pragma once

#include "base/lb-error.h"

enum {
    LB_TEXT_NAME_LIMIT = 200,  /* Characters in a name or an identifier. */
    LB_TEXT_NOTE_LIMIT = 2000, /* Characters in a note or a reason. */
    LB_TEXT_FILE_LIMIT_MB = 32,
    LB_TEXT_PROFILE_LIMIT_MB = 1,
};

/* A text in English and, where its file gives one, in Traditional Chinese. */
typedef struct {
    char *en;
    char *zh;
} LbBilingual;

/* In the language of the program's messages. Owned by `self`. */
const char *lb_bilingual_get(const LbBilingual *self);
void lb_bilingual_clear(LbBilingual *self);

/* Without leading and trailing white space of any script. These four take NULL for "". */
char *lb_text_trim(const char *text);

/* Trimmed, with one plain space for each run of white space inside. */
char *lb_text_tidy(const char *text);

/* For comparing: one width, one case, and single spaces between words. */
char *lb_text_fold(const char *text);

/* Whether the two are the same once folded. */
bool lb_text_matches(const char *a, const char *b);

/* The edit distance, without regard to case. Only the start of a long `a` is compared. */
size_t lb_text_measure_distance(const char *a, const char *b);

/* The place of `name` among `names`, or `count` if it is not one of them. */
uint32_t lb_text_find(const char *const *names, uint32_t count, const char *name);

/* True for NULL and for nothing but white space. */
bool lb_text_is_blank(const char *text);

typedef enum {
    LB_TEXT_NAME, /* One line of up to LB_TEXT_NAME_LIMIT characters. */
    LB_TEXT_NOTE, /* Up to LB_TEXT_NOTE_LIMIT, with line breaks and tabs. */
} LbTextKind;

/* The first control character that a text of that kind may not hold, or 0. */
gunichar lb_text_find_control(const char *text, LbTextKind kind);

/* With `replacement` for each of those, and U+FFFD for bytes that are not UTF-8. */
char *lb_text_replace_controls(const char *text, LbTextKind kind, const char *replacement);

/* Whole if it has no more than that many characters; otherwise that many, and an ellipsis. */
char *lb_text_shorten(const char *text, size_t characters);

/* Checks that `text`, which may be NULL, is UTF-8 of that kind with no other control character.
 * `what` names the field in the error. */
LB_MUST_CHECK bool lb_text_check(const char *text, const char *what, bool required, LbTextKind kind,
                                 GError **error);

/* A whole file, unless it is larger than the limit. */
LB_MUST_CHECK GString *lb_text_read_bytes(const char *path, uint32_t limit_mb, GError **error);

/* What Windows in Taiwan saves plain text in. Other code pages often decode as it, to nonsense. */
#define LB_TEXT_LEGACY_ENCODING "CP950"

/* By the byte-order mark, else UTF-16 or UTF-8 if it looks so, else the legacy encoding. */
const char *lb_text_guess_encoding(const GString *bytes);

/* Decodes from `encoding` or, if that is NULL, from the one that is guessed.
 * Lines end in "\n". `path` is for the error. */
LB_MUST_CHECK char *lb_text_decode(const GString *bytes, const char *encoding, const char *path,
                                   GError **error);

/* Both of those, for a profile or the settings. */
LB_MUST_CHECK char *lb_text_load(const char *path, GError **error);

/* Appends `item` to a list, after `separator` unless it is the first. */
void lb_text_append(GString *list, const char *separator, const char *item);
