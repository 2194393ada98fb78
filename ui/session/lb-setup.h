/* A fixture and the ledger that goes with it. The simulator always has the practice ledger, and
 * nothing else has. */
#pragma once

#include "fixture/lb-fixture.h"
#include "profile/lb-settings.h"
#include "session/lb-wait.h"
#include "sqlite/lb-ledger.h"

typedef enum {
    LB_DB_UNSETTLED, /* The first fixture settles it. */
    LB_DB_REAL,
    LB_DB_PRACTICE,
} LbDbRole;

typedef struct {
    char *db; /* The path that was asked for, or NULL. */
    LbDbRole db_role;
    char *usual_fixture; /* The settings' own, or NULL. */
    bool has_server;
    int upgrading; /* Atomic. */

    /* Known once it is open. */
    char *fixture_name;
    LbFixture *fixture; /* NULL when inspecting by hand. */
    LbLedger *ledger;
    char *warning; /* That the ledger lacks a history which was to be expected, or NULL. */
} LbSetup;

/* `db` and `fixture`, unless NULL, override the defaults. With no fixture configured it is the
 * simulator. */
LbSetup *lb_setup_new(const LbSettings *settings, const char *db, const char *fixture);
void lb_setup_free(LbSetup *self);

/* Checking or upgrading the ledger can take minutes. It may run on any thread. */
LB_MUST_CHECK bool lb_setup_open(LbSetup *self, GError **error);

/* What lb_setup_open() is doing on another thread. */
LbWait lb_setup_get_wait(const LbSetup *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(LbSetup, lb_setup_free)
