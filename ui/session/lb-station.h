/* The bench as a whole: its settings, its ledger and its fixture. Signals:
 *
 *   changed        the ledger holds something new, from here or from elsewhere
 *   switched       another fixture, and perhaps another ledger, is in use
 *   waiting        lb_station_get_wait() has changed, or the last write has ended
 *   job-done       (const LbJob *) the fixture has finished a job
 *   switched-off   whatever was powered is being switched off
 *   notice         (const char *) something to tell in passing
 *   failed         (const char *) something that must be acknowledged
 *   show-lot       (const char *id) a lot should come into view
 *   find-lots      (const LbLotFilter *, const char *title) so should a list of lots
 */
#pragma once

#include "history/lb-ledger-list.h"
#include "runner/lb-runner.h"
#include "session/lb-errand.h"
#include "session/lb-setup.h"

#define LB_TYPE_STATION (lb_station_get_type())
G_DECLARE_FINAL_TYPE(LbStation, lb_station, LB, STATION, GObject)

/* Takes the settings, and a setup that is open. */
LbStation *lb_station_new_with_setup(LbSettings *settings, LbSetup *setup);

/* Takes the settings, and waits for lb_setup_open(). For programs without a window. */
LB_MUST_CHECK LbStation *lb_station_new(LbSettings *settings, const char *db, const char *fixture,
                                        GError **error);

/* Begins to change to another fixture or to LB_FIXTURE_MANUAL, and with `remember` keeps the
 * choice. It ends in "switched" or "failed". */
void lb_station_switch(LbStation *self, const char *fixture, bool remember);

/* Switches off and gives up the fixture's lines. Then it finishes the write that is under way. One
 * that cannot get its turn is given up, and logged. */
void lb_station_shut_down(LbStation *self);

/* Valid until the main loop runs again. */
const LbSettings *lb_station_get_settings(LbStation *self);

/* Takes settings that an errand has loaded and stored. */
void lb_station_adopt_settings(LbStation *self, LbSettings *settings);

/* Stores one setting in the background, and tells in passing if it cannot. */
void lb_station_remember(LbStation *self, LbSetting setting, const char *value);

/* Whoever works here: the last inspector, or else the user. */
const char *lb_station_get_user(LbStation *self);

/* The main thread's connection, which never waits. It is for reads that do not grow with the
 * ledger; all else is an errand. */
LbLedger *lb_station_get_ledger(LbStation *self);

/* That the ledger lacks a history which was to be expected, or that the clock is behind; or NULL.
 */
const char *lb_station_get_warning(LbStation *self);

/* NULL when inspecting by hand. */
LbFixture *lb_station_get_fixture(LbStation *self);
LbSource lb_station_get_source(LbStation *self);

/* What to pass to lb_station_switch() for the fixture in use. */
const char *lb_station_get_fixture_name(LbStation *self);

/* Takes the job. There must be a fixture. */
void lb_station_submit(LbStation *self, const GObject *owner, LbJob *job);
void lb_station_switch_off(LbStation *self);

/* Takes `data`. `errand` must be static. */
void lb_station_run(LbStation *self, const LbErrand *errand, GObject *owner, void *data);

/* Whether a write has not ended. */
bool lb_station_is_writing(LbStation *self);

/* LB_WAIT_NONE until a wait has lasted long enough to be told. */
LbWait lb_station_get_wait(LbStation *self);

/* Makes the writes that cannot get their turn fail with LB_ERROR_BUSY. */
void lb_station_stop_waiting(LbStation *self);

/* Each emits its signal. */
void lb_station_note_change(LbStation *self);
void lb_station_notify(LbStation *self, const char *format, ...) G_GNUC_PRINTF(2, 3);
void lb_station_fail(LbStation *self, const GError *error);
void lb_station_show_lot(LbStation *self, const char *id);
void lb_station_find_lots(LbStation *self, const LbLotFilter *filter, const char *title);
