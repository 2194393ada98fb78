#include "lb-test.h"

#include "lot/lb-delivery.h"

static void test_case_width_and_spacing_make_no_second_supplier(void)
{
    static const char *const spellings[] = {"GI FAR",       " gi  far ",     "GiFar",
                                            "Ｇｉ　Ｆａｒ", "Gi\u00A0Far\t", "\uFEFFGi \u200BFar"};
    g_autofree char *wanted = lb_supplier_key("Gi Far");
    g_autofree char *other = lb_supplier_key("Gi Fair");

    for (size_t i = 0; i < G_N_ELEMENTS(spellings); i++) {
        g_autofree char *key = lb_supplier_key(spellings[i]);

        g_assert_cmpstr(key, ==, wanted);
    }
    g_assert_cmpstr(other, !=, wanted);
}

static void test_check_spells_the_date_and_wants_a_size(void)
{
    g_auto(LbDelivery) delivery = {g_strdup("Gi Far"), g_strdup("M"), g_strdup("007"), 1,
                                   .received = g_strdup("115/11/3")};
    g_autoptr(GError) error = NULL;

    g_assert_true(lb_delivery_check(&delivery, NULL));
    g_assert_cmpstr(delivery.received, ==, "2026-11-03");
    delivery.size = 0;
    g_assert_false(lb_delivery_check(&delivery, &error));
    lb_assert_error_says(error, "lot size");
}

int main(int argc, char **argv)
{
    lb_test_init(&argc, &argv);
    g_test_add_func("/delivery/case-width-and-spacing-make-no-second-supplier",
                    test_case_width_and_spacing_make_no_second_supplier);
    g_test_add_func("/delivery/check-spells-the-date-and-wants-a-size",
                    test_check_spells_the_date_and_wants_a_size);
    return g_test_run();
}
