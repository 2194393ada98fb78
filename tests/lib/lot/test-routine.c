#include "lb-test-rules.h"

/* Bit n: item n is asked in some step. */
static uint32_t list_asked(const LbLot *lot)
{
    uint32_t asked = 0;

    for (size_t s = 0; s < lot->steps->len; s++) {
        const LbStep *step = lot->steps->pdata[s];

        for (size_t i = 0; i < step->items->len; i++) {
            const LbItem *item = step->items->pdata[i];

            g_assert_cmpint(item->kind, !=, step->powered ? LB_KIND_APPEARANCE : LB_KIND_POWERED);
            asked |= 1U << item->number;
        }
    }
    return asked;
}

static void test_every_item_that_applies_is_asked_and_no_other(void)
{
    static const char *const models[] = {"GFC1601A-YPOEOS", "GFC2004J-YPOE-JP08",
                                         "GFE128064E-YPOF-05", "GFE128064O-GPAE-03",
                                         "GFE122032I-GPNE"};
    const uint32_t without_icons = ((1U << 21) - 2) & ~(1U << 14);

    for (size_t i = 0; i < G_N_ELEMENTS(models); i++) {
        g_autoptr(LbLot) lot = lb_test_bare_lot(models[i], lb_test_cob(NULL, NULL), 200);
        const uint32_t unlit = i == 4 ? 1U << 17 | 1U << 18 : 0;

        g_assert_cmphex(list_asked(lot), ==, without_icons & ~unlit);
    }
}

static void test_item_that_no_pattern_reveals_goes_to_the_first(void)
{
    g_autoptr(LbLot) lot =
        lb_test_bare_lot(LB_TEST_MODEL, lb_test_cob("patterns = crosstalk", ""), 200);
    const LbStep *first = lot->steps->pdata[1];

    g_assert_true(g_ptr_array_find(first->items, lb_standard_find_item(lot->standard, 13), NULL));
}

static void test_unit_is_asked_only_for_the_classes_that_sample_it(void)
{
    g_autoptr(LbLot) lot = lb_test_bare_lot(LB_TEST_MODEL, lb_test_cob(NULL, NULL), 432);
    const uint32_t characters = lb_lot_find_step(lot, "per-character");

    g_assert_true(lb_lot_asks(lot, lb_lot_get_unit(lot, 32), characters));
    g_assert_false(lb_lot_asks(lot, lb_lot_get_unit(lot, 33), characters));
    g_assert_true(lb_lot_asks(lot, lb_lot_get_unit(lot, 33), lb_lot_find_step(lot, "crosstalk")));
}

int main(int argc, char **argv)
{
    lb_test_init(&argc, &argv);
    g_test_add_func("/routine/every-item-that-applies-is-asked-and-no-other",
                    test_every_item_that_applies_is_asked_and_no_other);
    g_test_add_func("/routine/item-that-no-pattern-reveals-goes-to-the-first",
                    test_item_that_no_pattern_reveals_goes_to_the_first);
    g_test_add_func("/routine/unit-is-asked-only-for-the-classes-that-sample-it",
                    test_unit_is_asked_only_for_the_classes_that_sample_it);
    return g_test_run();
}
