#include "sim/lb-sim-controllers.h"

#include "lcd/lb-controllers.h"
#include "sim/lb-sim-controller.h"

#define DECLARE_SIMULATOR(name) extern const LbSimController lb_sim_##name;
#define LIST_SIMULATOR(name) &lb_sim_##name,

LB_CONTROLLERS(DECLARE_SIMULATOR)

static const LbSimController *const controllers[] = {LB_CONTROLLERS(LIST_SIMULATOR) NULL};

const LbSimController *lb_sim_controller_find(const char *name)
{
    for (size_t i = 0; controllers[i] != NULL; i++) {
        size_t n = 0;

        while (name[n] != '\0' && name[n] == controllers[i]->name[n])
            n++;
        if (name[n] == controllers[i]->name[n])
            return controllers[i];
    }
    return NULL;
}
