#include "lb-test.h"

#include "sampling/lb-draw.h"

/* The published first outputs of SplitMix64 from the seed 1234567. A ledger stores only the seed,
 * so a change here would move the units of every recorded lot. */
static void test_sequence_is_fixed(void)
{
    static const uint64_t outputs[] = {6457827717110365317U, 3203168211198807973U,
                                       9817491932198370423U};
    uint32_t positions[3];

    lb_draw(1234567, 1000000, 3, positions);
    for (size_t i = 0; i < 3; i++)
        g_assert_cmpuint(positions[i], ==, 1 + outputs[i] % 1000000);
}

static void test_whole_lot_is_a_permutation_that_extends_a_smaller_draw(void)
{
    uint32_t some[32];
    uint32_t all[432];
    bool seen[433] = {false};

    lb_draw(7, 432, 32, some);
    lb_draw(7, 432, 432, all);
    g_assert_cmpint(memcmp(some, all, sizeof some), ==, 0);
    for (size_t i = 0; i < 432; i++) {
        g_assert_true(all[i] >= 1 && all[i] <= 432 && !seen[all[i]]);
        seen[all[i]] = true;
    }
}

/* Chi-squared with 49 degrees of freedom exceeds 85.4 once in a thousand. */
static void test_every_position_is_as_likely_at_every_rank(void)
{
    uint32_t counts[10][50] = {{0}};

    for (uint64_t seed = 1; seed <= 10000; seed++) {
        uint32_t positions[10];

        lb_draw(seed, 50, 10, positions);
        for (size_t rank = 0; rank < 10; rank++)
            counts[rank][positions[rank] - 1]++;
    }
    for (size_t rank = 0; rank < 10; rank++) {
        double sum = 0;

        for (size_t i = 0; i < 50; i++)
            sum += (counts[rank][i] - 200.0) * (counts[rank][i] - 200.0) / 200;
        g_assert_cmpfloat(sum, <, 85.4);
    }
}

static void test_places_count_through_the_packing(void)
{
    const LbPacking packing = {.pockets = 14, .trays = 6, .stacks = 3};
    uint32_t position = 0;

    for (uint32_t carton = 1; carton <= 2; carton++) {
        for (uint32_t stack = 1; stack <= 3; stack++) {
            for (uint32_t tray = 1; tray <= 6; tray++) {
                for (uint32_t pocket = 1; pocket <= 14; pocket++) {
                    const LbPlace wanted = {carton, stack, tray, pocket};
                    const LbPlace place = lb_packing_locate(&packing, ++position);

                    g_assert_cmpint(memcmp(&place, &wanted, sizeof place), ==, 0);
                }
            }
        }
    }
}

int main(int argc, char **argv)
{
    lb_test_init(&argc, &argv);
    g_test_add_func("/draw/sequence-is-fixed", test_sequence_is_fixed);
    g_test_add_func("/draw/whole-lot-is-a-permutation-that-extends-a-smaller-draw",
                    test_whole_lot_is_a_permutation_that_extends_a_smaller_draw);
    g_test_add_func("/draw/every-position-is-as-likely-at-every-rank",
                    test_every_position_is_as_likely_at_every_rank);
    g_test_add_func("/draw/places-count-through-the-packing",
                    test_places_count_through_the_packing);
    return g_test_run();
}
