#include "lcd/lb-drivers.h"

#include "lcd/lb-controllers.h"

#define DECLARE_DRIVER(name) extern const LbDriver lb_##name##_driver;
#define LIST_DRIVER(name) &lb_##name##_driver,

LB_CONTROLLERS(DECLARE_DRIVER)

static const LbDriver *const drivers[] = {LB_CONTROLLERS(LIST_DRIVER)};

const LbDriver *lb_driver_find(const char *name, GError **error)
{
    g_return_val_if_fail(name != NULL, NULL);
    g_return_val_if_fail(error == NULL || *error == NULL, NULL);

    g_autoptr(GString) known = g_string_new(NULL);

    for (size_t i = 0; i < G_N_ELEMENTS(drivers); i++) {
        if (lb_text_matches(name, drivers[i]->name))
            return drivers[i];
        lb_text_append(known, ", ", drivers[i]->name);
    }
    lb_error_set(error, LB_ERROR_NOT_FOUND, _("“%s” is not one of %s"), name, known->str);
    return NULL;
}
