/* What is asked before a lot is opened that may not be as new as it seems. No key answers these, so
 * a second press of the confirm key chooses nothing. */
#pragma once

#include "widgets/lb-dialog.h"

typedef enum {
    LB_REPLY_NONE,
    LB_REPLY_KNOWN_SUPPLIER, /* The subject is its name. */
    LB_REPLY_NEW_SUPPLIER,
    LB_REPLY_SHOW,     /* The subject is a lot's id. */
    LB_REPLY_RESUBMIT, /* Likewise. */
    LB_REPLY_ANOTHER_DELIVERY,
} LbReply;

/* Not called if the question is closed without a reply. */
typedef void (*LbReplied)(LbDialog *asker, LbReply reply, const char *subject);

/* Each returns the question's window. */
GtkWindow *lb_lot_ask_which_supplier(LbDialog *asker, const char *name,
                                     const char *const *resembling, LbReplied replied);

/* `earlier` holds the LbLot of this delivery, the oldest first. */
GtkWindow *lb_lot_ask_which_lot(LbDialog *asker, const LbDelivery *delivery,
                                const GPtrArray *earlier, LbReplied replied);

/* That a resubmission of `original` as `delivery` will be held, or NULL. The caller frees it. */
char *lb_lot_warn_of_resubmission(const LbDelivery *delivery, const LbDelivery *original);
