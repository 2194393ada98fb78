/* The error domain that every folder shares. */
#pragma once

#include "base/lb-language.h"

#include <inttypes.h>
#include <string.h>

#define LB_ERROR (lb_error_quark())

typedef enum {
    LB_ERROR_INVALID,     /* Malformed input. */
    LB_ERROR_AMBIGUOUS,   /* Input that an option must settle. */
    LB_ERROR_DAMAGED,     /* The ledger is not whole. */
    LB_ERROR_SERVER,      /* The shared server cannot be reached, or refused. */
    LB_ERROR_NOT_FOUND,   /* No such model, lot, pattern or file. */
    LB_ERROR_REFUSED,     /* Well formed, but against the rules or unsafe. */
    LB_ERROR_STORAGE,     /* The ledger or a file could not be read or written. */
    LB_ERROR_FIXTURE,     /* The fixture failed. Never the module's fault. */
    LB_ERROR_INTERRUPTED, /* A signal asked the program to stop. */
    LB_ERROR_USAGE,       /* A wrong command line. */
    LB_ERROR_BUSY,        /* Another program is writing. Nothing was done; try again. */
    LB_ERROR_OUTDATED,    /* A newer Lotbench wrote it. */
} LbErrorCode;

/* On every function that can fail. GCC does not even let a cast drop such a result. */
#define LB_MUST_CHECK G_GNUC_WARN_UNUSED_RESULT

/* Drops such a result in plain sight, for a call whose error is kept and read afterwards. */
static inline void lb_error_read_later(bool succeeded G_GNUC_UNUSED)
{
}

GQuark lb_error_quark(void);

#define lb_error_set(error, code, ...) g_set_error(error, LB_ERROR, code, __VA_ARGS__)

/* Sets the error and evaluates to false: `return lb_fail(error, LB_ERROR_INVALID, ...);` */
#define lb_fail(error, code, ...) (lb_error_set(error, code, __VA_ARGS__), false)
