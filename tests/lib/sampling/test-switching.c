/* A history is a string: A accepted, M accepted between Ac and Re, R rejected; and a lead's orders,
 * a to approve reduced, n to return to normal, c for the corrective action. A state is N, T, D for
 * discontinued, or E for reduced. */
#include "lb-test.h"

#include "sampling/lb-switching.h"

static const char kinds[] = "AMRanc";

static char get_state(const LbSwitching *switching)
{
    return (char)(switching->discontinued ? 'D' : "NTE"[switching->severity]);
}

static void feed(LbSwitching *switching, char kind, uint32_t n, uint32_t nonconforming)
{
    lb_switching_feed(switching, &(LbEvent){(LbEventKind)(strchr(kinds, kind) - kinds),
                                            switching->severity, n, nonconforming, 0});
}

static void feed_all(LbSwitching *switching, const char *history, uint32_t n)
{
    for (; *history != '\0'; history++)
        feed(switching, *history, n, 0);
}

static void test_worked_histories(void)
{
    static const char *const examples[][2] = {
        {"RR", "NT"},
        {"RAAAR", "NNNNT"},
        {"RAAAARAAAR", "NNNNNNNNNT"},
        {"RRAAAAAR", "NTTTTTNN"},
        {"RRAAAARAAAAA", "NTTTTTTTTTTN"},
        {"RRRARARARARAcAAAAA", "NTTTTTTTTTDDTTTTTN"},
        {"RRRRRRRcRRRRR", "NTTTTTDTTTTTD"},
        {"AAAAAAAAAaAaAMR", "NNNNNNNNNNNEENN"},
        {"AAAAAAAAAAaRR", "NNNNNNNNNNENN"},
        {"AAAAAAAAAAana", "NNNNNNNNNNENN"},
        {"AAAAAAAAAARa", "NNNNNNNNNNNN"},
        {"RRAAAAAAAAAAa", "NTTTTTNNNNNNN"},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(examples); i++) {
        g_auto(LbSwitching) switching;
        g_autoptr(GString) states = g_string_new(NULL);

        lb_switching_init(&switching, lb_aql_find("0.65"));
        for (const char *at = examples[i][0]; *at != '\0'; at++) {
            feed(&switching, *at, 80, 0);
            g_string_append_c(states, get_state(&switching));
        }
        g_assert_cmpstr(states->str, ==, examples[i][1]);
    }
}

/* At AQL 0.65 the limit number starts at 320 units, and is 2 from 800. */
static void test_limit_number(void)
{
    g_auto(LbSwitching) small;
    g_auto(LbSwitching) large;

    lb_switching_init(&small, lb_aql_find("0.65"));
    feed_all(&small, "AAAAAAAAAAAAAAA", 20);
    g_assert_false(lb_switching_weigh_reduced(&small).earned);
    feed_all(&small, "A", 20);
    g_assert_true(lb_switching_weigh_reduced(&small).earned);

    lb_switching_init(&large, lb_aql_find("0.65"));
    for (uint32_t lot = 0; lot < 10; lot++)
        feed(&large, 'A', 80, lot < 3);
    g_assert_false(lb_switching_weigh_reduced(&large).earned);
    feed_all(&large, "A", 80);
    g_assert_true(lb_switching_weigh_reduced(&large).earned);
}

static void test_lot_on_an_easier_plan_does_not_relax(void)
{
    g_auto(LbSwitching) switching;

    lb_switching_init(&switching, lb_aql_find("0.65"));
    feed_all(&switching, "RRAAAA", 80);
    lb_switching_feed(&switching, &(LbEvent){LB_EVENT_ACCEPTED, LB_SEVERITY_NORMAL, 80, 0, 0});
    g_assert_cmpint(get_state(&switching), ==, 'T');
    feed_all(&switching, "A", 80);
    g_assert_cmpint(get_state(&switching), ==, 'N');
}

static void test_resubmitted_lot_is_never_reduced(void)
{
    g_assert_cmpint(lb_switching_apply(LB_SEVERITY_REDUCED, true), ==, LB_SEVERITY_NORMAL);
    g_assert_cmpint(lb_switching_apply(LB_SEVERITY_REDUCED, false), ==, LB_SEVERITY_REDUCED);
    g_assert_cmpint(lb_switching_apply(LB_SEVERITY_TIGHTENED, true), ==, LB_SEVERITY_TIGHTENED);
}

enum {
    HISTORY = 600
};

/* The rules said a second time, with no counters: each question looks back over the spell. */
typedef struct {
    char state;
    size_t length;
    char kinds[HISTORY];
    uint32_t n[HISTORY];
    uint32_t nonconforming[HISTORY];
} Spell;

static size_t count_in_last(const Spell *spell, char kind, size_t lots)
{
    size_t count = 0;

    for (size_t i = 0; i < spell->length; i++)
        count += spell->kinds[i] == kind && spell->length - i <= lots;
    return count;
}

static bool has_earned(const Spell *spell, LbAql aql)
{
    for (size_t lots = 10; lots <= spell->length && count_in_last(spell, 'A', lots) == lots;
         lots++) {
        uint32_t units = 0;
        int32_t found = 0;

        for (size_t i = spell->length - lots; i < spell->length; i++) {
            units += spell->n[i];
            found += (int32_t)spell->nonconforming[i];
        }
        if (lb_limit_number(units, aql) != LB_LIMIT_TOO_FEW)
            return spell->state == 'N' && found <= lb_limit_number(units, aql);
    }
    return false;
}

static char follow(const Spell *spell, char kind, LbAql aql)
{
    if (spell->state == 'N' && count_in_last(spell, 'R', 5) >= 2)
        return 'T';
    if (spell->state == 'N' && kind == 'a' && has_earned(spell, aql))
        return 'E';
    if (spell->state == 'T' && count_in_last(spell, 'A', 5) == 5)
        return 'N';
    if (spell->state == 'T' && count_in_last(spell, 'R', HISTORY) == 5)
        return 'D';
    if (spell->state == 'D' && kind == 'c')
        return 'T';
    if (spell->state == 'E' && strchr("RMn", kind) != NULL)
        return 'N';
    return spell->state;
}

static char deal(GRand *dice, double bad, char state)
{
    if (g_rand_double(dice) < 0.15)
        return "aanc"[g_rand_int_range(dice, 0, 4)];
    if (g_rand_double(dice) >= bad)
        return 'A';
    return state == 'E' && g_rand_boolean(dice) ? 'M' : 'R';
}

static void test_random_histories_match_a_naive_statement(void)
{
    static const uint32_t sizes[] = {5, 20, 32, 80, 125};
    static const double qualities[] = {0.02, 0.1, 0.3, 0.6};
    g_autoptr(GRand) dice = g_rand_new_with_seed(14);
    g_autoptr(GHashTable) changes = g_hash_table_new(NULL, NULL);

    for (size_t round = 0; round < 200; round++) {
        const LbAql aql = (LbAql)g_rand_int_range(dice, 6, 14);
        g_auto(LbSwitching) switching;
        Spell spell = {.state = 'N'};

        lb_switching_init(&switching, aql);
        for (size_t i = 0; i < HISTORY; i++) {
            const char kind = deal(dice, qualities[round % 4], spell.state);
            const uint32_t n = sizes[g_rand_int_range(dice, 0, 5)];
            const uint32_t found = g_rand_double(dice) < 0.15;

            feed(&switching, kind, n, found);
            if (g_ascii_isupper(kind)) {
                spell.kinds[spell.length] = kind;
                spell.n[spell.length] = n;
                spell.nonconforming[spell.length++] = found;
            }

            const char next = follow(&spell, kind, aql);

            if (next != spell.state) {
                g_hash_table_add(changes, GINT_TO_POINTER(switching.cause));
                spell.state = next;
                spell.length = 0;
            }
            g_assert_cmpint(get_state(&switching), ==, spell.state);
            g_assert_cmpint(lb_switching_weigh_reduced(&switching).earned, ==,
                            has_earned(&spell, aql));
        }
    }
    /* Every cause of a change came up. */
    g_assert_cmpuint(g_hash_table_size(changes), ==, LB_CAUSE_ORDERED);
}

int main(int argc, char **argv)
{
    lb_test_init(&argc, &argv);
    g_test_add_func("/switching/worked-histories", test_worked_histories);
    g_test_add_func("/switching/limit-number", test_limit_number);
    g_test_add_func("/switching/lot-on-an-easier-plan-does-not-relax",
                    test_lot_on_an_easier_plan_does_not_relax);
    g_test_add_func("/switching/resubmitted-lot-is-never-reduced",
                    test_resubmitted_lot_is_never_reduced);
    g_test_add_func("/switching/random-histories-match-a-naive-statement",
                    test_random_histories_match_a_naive_statement);
    return g_test_run();
}
