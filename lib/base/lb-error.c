#include "base/lb-error.h"

GQuark lb_error_quark(void)
{
    return g_quark_from_static_string("lb-error");
}
