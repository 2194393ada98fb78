/* The table of controllers. Each NAME is lcd/lb-NAME.c, which defines lb_NAME_driver, and
 * sim/lb-sim-NAME.c, which defines lb_sim_NAME. The build reads this table too. */
#pragma once

#define LB_CONTROLLERS(X)                                                                          \
    X(st7066u)                                                                                     \
    X(st7920)                                                                                      \
    X(rw1065)                                                                                      \
    X(sbn1661g)                                                                                    \
    X(ks0108)
