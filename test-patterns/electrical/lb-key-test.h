/* The guided test of a module's keys. The operator presses each in turn, and it must come down
 * alone and go up again. Fed with scans, so the window and the command line share it. */
#pragma once

#include "profile/lb-model.h"

typedef struct {
    uint32_t passed; /* Keys S1 to S`passed` are good. */
    bool down;       /* The next one is down now. */
    uint32_t last;   /* The last scan. */
} LbKeyTest;

void lb_key_test_feed(LbKeyTest *self, uint32_t keys);
bool lb_key_test_is_done(const LbKeyTest *self);

/* What the operator should do next. The caller frees it. */
char *lb_key_test_prompt(const LbKeyTest *self);

/* Why an unfinished test is stuck, with the key's pins. The caller frees it. */
char *lb_key_test_diagnose(const LbKeyTest *self, const LbModel *model);
