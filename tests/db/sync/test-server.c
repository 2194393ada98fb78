/* The server's tests run on loopback, so what depends on another address is tested here. */
#include "lb-test.h"
#include "sync/lb-server.h"

static void test_only_this_computer_needs_no_proof(void)
{
    g_assert_false(lb_server_needs_proof(""));
    g_assert_false(lb_server_needs_proof("127.0.0.1"));
    g_assert_false(lb_server_needs_proof("::1"));
    /* From the ranges that are reserved for documentation. */
    g_assert_true(lb_server_needs_proof("192.0.2.1"));
    g_assert_true(lb_server_needs_proof("2001:db8::1"));
    g_assert_true(lb_server_needs_proof("not an address"));
}

int main(int argc, char **argv)
{
    lb_test_init(&argc, &argv);
    g_test_add_func("/server/proof", test_only_this_computer_needs_no_proof);
    return g_test_run();
}
