/* A simulated module in a simulated fixture, for the tests of all that drives one. Each function
 * fails the test if it cannot do its job. */
#pragma once

#include "electrical/lb-diagnosis.h"
#include "fixture/lb-sim-pins.h"
#include "lb-test.h"
#include "lcd/lb-display.h"

#define LB_TEST_16X1 "GFC1601A-YPOEOS"
#define LB_TEST_20X4 "GFC2004J-YPOE-JP08"
#define LB_TEST_ST7920 "GFE128064E-YPOF-05"
#define LB_TEST_RW1065 "GFE128064O-GPAE-03"
#define LB_TEST_SBN1661G "GFE122032I-GPNE"

/* Fixture files. More keys of [simulator] may follow each. */
#define LB_TEST_FIXTURE(keys) "[fixture]\n" keys "\n[simulator]\n"
#define LB_TEST_READING(idle) LB_TEST_FIXTURE("level-shifter=true\nread=true\nidle-bus=" idle)
#define LB_TEST_REFERENCE LB_TEST_READING("hold")
#define LB_TEST_WRITE_ONLY LB_TEST_FIXTURE("level-shifter=true")
#define LB_TEST_FREE_CALLS "call-ns=0\nturn-ns=0\n"

typedef struct {
    LbModel *model;
    LbFixture *fixture;
    LbPins *pins;
    LbSimModule *module;
    LbDisplay *display; /* After lb_test_rig_start(). */
} LbTestRig;

/* A shipped model or template. */
LbModel *lb_test_model(const char *name);

/* The model with one key of its profile set, or removed if `value` is NULL. */
LbModel *lb_test_model_with(const LbModel *model, const char *group, const char *key,
                            const char *value);

/* Adds the case `path`/NAME for each shipped model and each template, which is given NAME. */
void lb_test_add_per_model(const char *path, GTestDataFunc test);

LbFixture *lb_test_fixture(const char *text);

/* `faults` are separated by spaces. */
LbTestRig lb_test_rig_new(LbModel *model, const char *fixture_text, const char *faults);
void lb_test_rig_clear(LbTestRig *self);

/* Switches on and initialises. */
void lb_test_rig_start(LbTestRig *self);

/* Shows a page of a pattern, and gives what the glass then shows. */
void lb_test_rig_show(LbTestRig *self, const char *pattern, uint32_t page, LbBitmap *glass);

/* The automatic test, which must leave everything switched off. */
LbDiagnosis lb_test_rig_diagnose(LbTestRig *self);

/* Switches off. The module must not have objected to anything. */
void lb_test_rig_finish(LbTestRig *self);

uint32_t lb_test_count_dots(const LbBitmap *bitmap);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(LbTestRig, lb_test_rig_clear)
