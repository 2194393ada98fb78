#include "lot/lb-delivery.h"

#include "base/lb-date.h"
#include "base/lb-text.h"
#include "sampling/lb-plan.h"

void lb_delivery_clear(LbDelivery *self)
{
    g_return_if_fail(self != NULL);

    g_free(self->supplier);
    g_free(self->model);
    g_free(self->lot_no);
    g_free(self->po);
    g_free(self->receipt_no);
    g_free(self->date_code);
    g_free(self->received);
    *self = (LbDelivery){0};
}

static char *copy_trimmed(const char *text)
{
    return lb_text_is_blank(text) ? NULL : lb_text_trim(text);
}

void lb_delivery_copy(LbDelivery *self, const LbDelivery *from)
{
    g_return_if_fail(self != NULL);
    g_return_if_fail(from != NULL);

    *self = (LbDelivery){copy_trimmed(from->supplier),  copy_trimmed(from->model),
                         copy_trimmed(from->lot_no),    from->size,
                         copy_trimmed(from->po),        copy_trimmed(from->receipt_no),
                         copy_trimmed(from->date_code), copy_trimmed(from->received)};
}

char *lb_supplier_key(const char *supplier)
{
    g_autofree char *folded = lb_text_fold(supplier);
    GString *key = g_string_new(folded);

    g_string_replace(key, " ", "", 0);
    return g_string_free(key, FALSE);
}

bool lb_delivery_check(LbDelivery *delivery, GError **error)
{
    g_return_val_if_fail(delivery != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    GDate date;

    if (!lb_text_check(delivery->supplier, _("The supplier"), true, LB_TEXT_NAME, error) ||
        !lb_text_check(delivery->model, _("The model"), true, LB_TEXT_NAME, error) ||
        !lb_text_check(delivery->lot_no, _("The lot number"), true, LB_TEXT_NAME, error) ||
        !lb_text_check(delivery->po, _("The purchase order"), false, LB_TEXT_NAME, error) ||
        !lb_text_check(delivery->receipt_no, _("The receipt number"), false, LB_TEXT_NAME, error) ||
        !lb_text_check(delivery->date_code, _("The date code"), false, LB_TEXT_NAME, error))
        return false;
    if (delivery->size < 1 || delivery->size > LB_LOT_SIZE_LIMIT)
        return lb_fail(error, LB_ERROR_INVALID, _("The lot size must be from 1 to %u"),
                       LB_LOT_SIZE_LIMIT);
    if (lb_text_is_blank(delivery->received))
        return true;
    if (!lb_date_parse_typed(delivery->received, &date, error))
        return false;
    g_free(delivery->received);
    delivery->received = lb_date_format(&date);
    return true;
}

bool lb_delivery_fits_original(const LbDelivery *self, const LbDelivery *original)
{
    g_return_val_if_fail(self != NULL && original != NULL, false);

    g_autofree char *number = lb_supplier_key(self->lot_no);
    g_autofree char *original_number = lb_supplier_key(original->lot_no);

    return g_str_equal(number, original_number) && self->size <= original->size;
}
