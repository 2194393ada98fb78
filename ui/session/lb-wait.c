#include "session/lb-wait.h"

#include "base/lb-language.h"

const char *lb_wait_describe(LbWait wait)
{
    switch (wait) {
    case LB_WAIT_SAVING:
        return _("Saving…");
    case LB_WAIT_BLOCKED:
        return _("Saving… Another program is writing to the ledger. Wait until it has finished.");
    case LB_WAIT_CHECKING:
        return _("Checking the ledger…");
    case LB_WAIT_UPGRADING:
        return _("Upgrading the ledger…");
    case LB_WAIT_NONE:
        break;
    }
    return NULL;
}
