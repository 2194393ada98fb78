#include "session/lb-setup.h"

#include "history/lb-ledger-facts.h"
#include "ledger/lb-ledger-clock.h"

#define SIMULATOR "sim"

LbSetup *lb_setup_new(const LbSettings *settings, const char *db, const char *fixture)
{
    g_return_val_if_fail(settings != NULL, NULL);

    LbSetup *self = g_new0(LbSetup, 1);

    self->db = g_strdup(db);
    self->usual_fixture = g_strdup(lb_settings_get(settings, LB_SETTING_FIXTURE));
    self->has_server = lb_settings_get(settings, LB_SETTING_SERVER) != NULL;
    self->fixture_name = g_strdup(fixture);
    return self;
}

void lb_setup_free(LbSetup *self)
{
    g_return_if_fail(self != NULL);

    g_clear_pointer(&self->ledger, lb_ledger_close);
    g_clear_pointer(&self->fixture, lb_fixture_unref);
    g_free(self->fixture_name);
    g_free(self->usual_fixture);
    g_free(self->warning);
    g_free(self->db);
    g_free(self);
}

/* A missing one leaves `ledger` NULL. That is a failure only if it `matters` and left backups. */
static bool open_existing(LbSetup *self, const char *path, bool matters, GError **error)
{
    g_autoptr(GError) problem = NULL;

    g_atomic_int_set(&self->upgrading, lb_ledger_needs_upgrade(path));
    self->ledger = lb_ledger_open(path, LB_LEDGER_EXISTING, &problem);
    if (self->ledger != NULL || (g_error_matches(problem, LB_ERROR, LB_ERROR_NOT_FOUND) &&
                                 !(matters && lb_ledger_is_lost(path))))
        return true;
    g_propagate_error(error, g_steal_pointer(&problem));
    return false;
}

static const char *choose_fixture(const LbSetup *self)
{
    if (self->ledger != NULL && lb_ledger_is_practice(self->ledger))
        return SIMULATOR;
    if (self->usual_fixture != NULL)
        return self->usual_fixture;
    return self->ledger != NULL ? LB_FIXTURE_MANUAL : SIMULATOR;
}

static bool was_in_service(const LbSetup *self)
{
    if (self->has_server || self->usual_fixture == NULL)
        return self->has_server;

    /* Only a question: whatever is not a simulator counts as real. */
    g_autoptr(LbFixture) usual = lb_fixture_load(self->usual_fixture, NULL);

    return usual == NULL || !usual->simulated;
}

/* NULL if there is none. */
static char *list_warnings(LbLedger *ledger)
{
    g_autofree char *loss = lb_ledger_describe_loss(ledger);
    g_autofree char *clock = lb_ledger_describe_clock(ledger);

    return loss != NULL ? g_strjoin("\n\n", loss, clock, NULL) : g_steal_pointer(&clock);
}

static bool open_ledger(LbSetup *self, bool practice, GError **error)
{
    const LbDbRole role = practice ? LB_DB_PRACTICE : LB_DB_REAL;

    if (self->db_role == LB_DB_UNSETTLED)
        self->db_role = role;

    const bool given = self->db != NULL && self->db_role == role;
    g_autofree char *path = given ? g_strdup(self->db) : lb_ledger_default_path(practice);

    if (self->ledger == NULL && !open_existing(self, path, !practice, error))
        return false;
    if (self->ledger == NULL) {
        self->ledger =
            lb_ledger_open(path, practice ? LB_LEDGER_CREATE_PRACTICE : LB_LEDGER_CREATE, error);
        if (self->ledger == NULL)
            return false;
        if (given || (!practice && was_in_service(self)))
            self->warning = g_strdup_printf(
                _("There was no ledger at %s, so a new and empty one was made. If there should be "
                  "a history, inspect nothing: check the path, or restore a backup."),
                path);
    } else {
        self->warning = list_warnings(self->ledger);
        if (self->warning == NULL && given && !practice && lb_ledger_is_blank(self->ledger))
            self->warning = g_strdup_printf(
                _("The ledger %s holds no lots at all. If there should be a history, inspect "
                  "nothing: check the path, or restore a backup."),
                path);
    }
    return lb_ledger_is_practice(self->ledger) == practice ||
           lb_fail(error, LB_ERROR_REFUSED,
                   practice ? _("%s is a real ledger, which the simulator never touches")
                            : _("%s is a practice ledger, which takes only the simulator"),
                   path);
}

bool lb_setup_open(LbSetup *self, GError **error)
{
    g_return_val_if_fail(self != NULL && self->ledger == NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    if (self->db != NULL && self->db_role == LB_DB_UNSETTLED &&
        !open_existing(self, self->db, true, error))
        return false;
    if (self->fixture_name == NULL)
        self->fixture_name = g_strdup(choose_fixture(self));
    if (!g_str_equal(self->fixture_name, LB_FIXTURE_MANUAL)) {
        self->fixture = lb_fixture_load(self->fixture_name, error);
        if (self->fixture == NULL)
            return false;
    }
    return open_ledger(self, self->fixture != NULL && self->fixture->simulated, error);
}

LbWait lb_setup_get_wait(const LbSetup *self)
{
    g_return_val_if_fail(self != NULL, LB_WAIT_NONE);

    return g_atomic_int_get(&self->upgrading) ? LB_WAIT_UPGRADING : LB_WAIT_CHECKING;
}
