/* The rules by which a lot is judged, in versions. A lot keeps the version that it was opened
 * under, and everything that leads to its stored results goes through that version's table.
 *
 * So what a released version computes never changes. To correct a rule, keep the old function for
 * the old rows of lb-rulebook.c, and give the new one to a new row. */
#pragma once

#include "lot/lb-hold.h"
#include "lot/lb-unit.h"

typedef struct {
    uint32_t version;
    /* These read the copies that a lot keeps, and never refuse what they once took. */
    LbModel *(*read_model)(const char *text, const char *origin, GError **error);
    LbStandard *(*read_standard)(const char *text, const char *origin, GError **error);
    void (*plan)(const LbStandard *standard, uint32_t lot_size, const LbSeverity *severities,
                 LbPlan plans[LB_CLASS_LIMIT]);
    void (*draw)(uint64_t seed, uint32_t lot_size, uint32_t n, uint32_t *positions);
    GPtrArray *(*list_steps)(const LbModel *model, const LbStandard *standard);
    bool (*complete_finding)(LbFinding *finding, const char *note, const LbStandard *standard,
                             const LbModel *model, GError **error);
    void (*judge_findings)(LbFinding *const *findings, size_t n, const LbStandard *standard,
                           const LbModel *model);
    void (*judge_unit)(LbUnit *unit, const LbStandard *standard, const GPtrArray *steps);
    LbDecision (*decide)(const LbPlan *plan, const LbStageCount counts[LB_STAGE_LIMIT]);
    uint32_t (*weigh_holds)(const LbClassDefects *defects, uint32_t re);
} LbRulebook;

/* NULL for a version that this Lotbench does not know. */
const LbRulebook *lb_rulebook_find(uint32_t version);

/* The one under which new lots are opened. */
const LbRulebook *lb_rulebook_get_latest(void);
