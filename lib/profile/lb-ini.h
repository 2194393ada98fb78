/* A GKeyFile that knows its line numbers and collects every problem, so that one reading tells
 * the author all that is wrong. Getters never fail: they note the problem and return a harmless
 * value. Call lb_ini_finish() before trusting what they returned. */
#pragma once

#include "base/lb-decimal.h"
#include "base/lb-text.h"

typedef struct LbIni LbIni;

/* A key that a getter asked for, present or not. A form can be built from these. */
typedef struct {
    char *group;
    char *key;
    char *choices;  /* Between semicolons, or NULL. */
    char *fallback; /* What holds without it, or NULL. */
} LbIniField;

/* A line that sets a key. The strings are owned by the file. */
typedef struct {
    uint32_t line;
    const char *group;
    const char *key;
    const char *text;
} LbIniValue;

/* `origin` names the text in messages. */
LbIni *lb_ini_new(const char *text, const char *origin);
void lb_ini_free(LbIni *self);

/* Makes `group` the one that the getters read. Returns whether the file has it. */
bool lb_ini_enter(LbIni *self, const char *group);

/* Enters the next group named "`kind` NAME" and returns NAME, owned by the file; NULL after the
 * last. `cursor` starts at 0. */
const char *lb_ini_next(LbIni *self, const char *kind, size_t *cursor);

/* Each value of the file in turn, whatever its group; false after the last. `cursor` starts at 0.
 */
bool lb_ini_next_value(const LbIni *self, size_t *cursor, LbIniValue *value);

/* Notes a problem at the line of `key`, or of the group if `key` is NULL or absent. */
void lb_ini_complain(LbIni *self, const char *key, const char *format, ...) G_GNUC_PRINTF(3, 4);

/* Notes `error`, if it is set, and clears it. */
void lb_ini_take_error(LbIni *self, const char *key, GError **error);

/* Notes a problem for each of the keys, ended by NULL, that the group lacks. */
void lb_ini_require(LbIni *self, ...) G_GNUC_NULL_TERMINATED;

/* Refuses a file whose `format` key is newer than `known`. */
void lb_ini_check_format(LbIni *self, uint32_t known);

/* The value, or `fallback` if it is absent or empty. Owned by the file. */
const char *lb_ini_get(LbIni *self, const char *key, const char *fallback);

/* The key and its [zh_TW] twin. The caller clears it. */
LbBilingual lb_ini_get_bilingual(LbIni *self, const char *key, const char *fallback);

/* The trimmed parts between semicolons. Never NULL; the caller frees it. */
GStrv lb_ini_get_list(LbIni *self, const char *key, const char *fallback);

uint32_t lb_ini_get_count(LbIni *self, const char *key, uint32_t min, uint32_t max,
                          uint32_t fallback);

/* In thousandths, or LB_UNSET. 1,200 is 1.2 here; lb-doubts.h finds such numbers. */
int64_t lb_ini_get_decimal(LbIni *self, const char *key);

/* The same, for what cannot be negative. */
int64_t lb_ini_get_amount(LbIni *self, const char *key);

/* Two positive decimals such as "0.55 x 0.6", in thousandths. Leaves `pair` alone if absent. */
void lb_ini_get_pair(LbIni *self, const char *key, int64_t pair[2]);

/* The index in `choices`, a list such as "poll;timed". */
uint32_t lb_ini_get_choice(LbIni *self, const char *key, const char *choices, uint32_t fallback);

bool lb_ini_get_flag(LbIni *self, const char *key, bool fallback);

/* The LbIniField in the order asked. The caller unrefs the array. */
GPtrArray *lb_ini_list_fields(const LbIni *self);

/* Notes the keys and groups that nothing asked for. The error lists every problem as
 * "origin:line: problem", a line each. */
LB_MUST_CHECK bool lb_ini_finish(LbIni *self, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(LbIni, lb_ini_free)
