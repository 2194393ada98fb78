#include "lot/lb-rulebook.h"

#include "checklist/lb-standard-file.h"
#include "sampling/lb-draw.h"

static LbModel *read_model(const char *text, const char *origin, GError **error)
{
    return lb_model_parse(text, origin, NULL, error);
}

static const LbRulebook rulebooks[] = {
    {
        .version = 1,
        .read_model = read_model,
        .read_standard = lb_standard_parse,
        .plan = lb_standard_plan,
        .draw = lb_draw,
        .list_steps = lb_routine_new,
        .complete_finding = lb_finding_complete,
        .judge_findings = lb_findings_judge,
        .judge_unit = lb_unit_judge,
        .decide = lb_plan_decide,
        .weigh_holds = lb_holds_weigh,
    },
};

const LbRulebook *lb_rulebook_find(uint32_t version)
{
    for (size_t i = 0; i < G_N_ELEMENTS(rulebooks); i++) {
        if (rulebooks[i].version == version)
            return &rulebooks[i];
    }
    return NULL;
}

const LbRulebook *lb_rulebook_get_latest(void)
{
    return &rulebooks[G_N_ELEMENTS(rulebooks) - 1];
}
