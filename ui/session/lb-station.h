/* The bench as a whole: its settings, its ledger and its fixture. Signals:
 *
 *   changed        the ledger holds something new, from here or from elsewhere
 *   switched       another fixture, and perhaps another ledger, is in use
 *   job-done       (const LbJob *) the fixture has finished a job
 *   switched-off   whatever was powered is being switched off
 *   notice         (const char *) something to tell in passing
 *   failed         (const char *) something that must be acknowledged
 *   show-lot       (const char *id) a lot should come into view
 *   find-lots      (const LbLotFilter *, const char *title) so should a list of lots
 */
#pragma once

#include "history/lb-ledger-list.h"
#include "profile/lb-settings.h"
#include "runner/lb-runner.h"
#include <gio/gio.h>

#define LB_TYPE_STATION (lb_station_get_type())
G_DECLARE_FINAL_TYPE(LbStation, lb_station, LB, STATION, GObject)

/* Takes the settings. `db` and `fixture`, unless NULL, override the defaults. With no fixture
 * configured it uses the simulator and the practice ledger. */
LB_MUST_CHECK LbStation *lb_station_new(LbSettings *settings, const char *db, const char *fixture,
                                        GError **error);

/* Changes to another fixture or to LB_FIXTURE_MANUAL, and with `remember` keeps the choice. The
 * simulator always has the practice ledger, and nothing else has. */
LB_MUST_CHECK bool lb_station_switch(LbStation *self, const char *fixture, bool remember,
                                     GError **error);

/* Switches off, and gives up the fixture's lines. */
void lb_station_shut_down(LbStation *self);

LbSettings *lb_station_get_settings(LbStation *self);
LbLedger *lb_station_get_ledger(LbStation *self);

/* NULL when inspecting by hand. */
LbFixture *lb_station_get_fixture(LbStation *self);
LbSource lb_station_get_source(LbStation *self);

/* What to pass to lb_station_switch() for the fixture in use. */
const char *lb_station_get_fixture_name(LbStation *self);

/* Takes the job. There must be a fixture. */
void lb_station_submit(LbStation *self, const void *owner, LbJob *job);
void lb_station_switch_off(LbStation *self);

/* Each emits its signal. */
void lb_station_note_change(LbStation *self);
void lb_station_notify(LbStation *self, const char *format, ...) G_GNUC_PRINTF(2, 3);
void lb_station_fail(LbStation *self, const GError *error);
void lb_station_show_lot(LbStation *self, const char *id);
void lb_station_find_lots(LbStation *self, const LbLotFilter *filter, const char *title);

typedef bool (*LbStationWork)(LbLedger *ledger, void *data, GError **error);

/* `error` is NULL after success. */
typedef void (*LbStationDone)(void *owner, void *data, const GError *error);

/* Runs `work` on another thread with a connection of its own, then `done` here unless `owner`, a
 * GObject, has gone. Frees `data` afterwards. */
void lb_station_run(LbStation *self, void *owner, LbStationWork work, LbStationDone done,
                    void *data, GDestroyNotify free_data);
