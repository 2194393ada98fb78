/* What needs no display. test_toolkit.py looks at the running window. */
#include "lb-test.h"
#include "shell/lb-toolkit.h"

static void test_switch_follows_the_version(void)
{
    g_assert_cmpstr(lb_toolkit_get_driver_switch(8).variable, ==, "GDK_DEBUG");
    g_assert_cmpstr(lb_toolkit_get_driver_switch(14).flags, ==, "gl-disable");
    g_assert_cmpstr(lb_toolkit_get_driver_switch(16).variable, ==, "GDK_DISABLE");
    g_assert_cmpstr(lb_toolkit_get_driver_switch(18).flags, ==, "gl,vulkan");
}

/* Programs that the window starts inherit the environment. */
static void test_environment_is_put_back(const void *flags)
{
    if (!g_test_subprocess()) {
        g_test_trap_subprocess(NULL, 0, G_TEST_SUBPROCESS_DEFAULT);
        g_test_trap_assert_passed();
        return;
    }
    g_unsetenv("GDK_DEBUG");
    g_unsetenv("GDK_DISABLE");
    if (flags != NULL)
        g_setenv("GDK_DEBUG", flags, TRUE);
    g_setenv("GDK_BACKEND", "none", TRUE);
    g_assert_false(lb_toolkit_start());
    g_assert_cmpstr(g_getenv("GDK_DEBUG"), ==, flags);
    g_assert_null(g_getenv("GDK_DISABLE"));
}

int main(int argc, char **argv)
{
    lb_test_init(&argc, &argv);
    g_test_add_func("/toolkit/version", test_switch_follows_the_version);
    g_test_add_data_func("/toolkit/put-back/unset", NULL, test_environment_is_put_back);
    g_test_add_data_func("/toolkit/put-back/set", "portals", test_environment_is_put_back);
    return g_test_run();
}
