#include "table/lb-merges.h"

#include "base/lb-text.h"

enum {
    MERGE_LIMIT = 1000000
};

struct LbMerges {
    GArray *all; /* Of LbMerge; by their top once a row was entered. */
    size_t n_reached;
    uint32_t line;
    uint32_t width;
    LbMerge **latest; /* For each column, the last one that reached it. Only these keep a text. */
};

LbMerges *lb_merges_new(uint32_t width)
{
    g_return_val_if_fail(width > 0, NULL);

    LbMerges *self = g_new0(LbMerges, 1);

    self->all = g_array_new(FALSE, FALSE, sizeof(LbMerge));
    self->width = width;
    self->latest = g_new0(LbMerge *, width);
    return self;
}

void lb_merges_free(LbMerges *self)
{
    g_return_if_fail(self != NULL);

    for (size_t i = 0; i < self->n_reached; i++)
        g_free(g_array_index(self->all, LbMerge, i).text);
    g_array_unref(self->all);
    g_free(self->latest);
    g_free(self);
}

/* Reads a cell's name, such as B2, and returns what follows it; NULL if there is none. */
static const char *scan_cell(const char *at, uint32_t *line, uint32_t *column)
{
    const size_t letters = strspn(at, "ABCDEFGHIJKLMNOPQRSTUVWXYZ");
    const size_t digits = strspn(at + letters, "0123456789");
    uint32_t number = 0;

    if (letters < 1 || letters > 3 || digits < 1 || digits > 9)
        return NULL;
    for (size_t i = 0; i < letters; i++)
        number = number * 26 + (uint32_t)(at[i] - 'A' + 1);
    *column = number - 1;
    *line = (uint32_t)g_ascii_strtoull(at + letters, NULL, 10);
    return at + letters + digits;
}

bool lb_merges_add(LbMerges *self, const char *range, GError **error)
{
    g_return_val_if_fail(self != NULL && self->line == 0, false);
    g_return_val_if_fail(range != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    LbMerge merge = {0};
    const char *rest = scan_cell(range, &merge.top, &merge.left);

    if (rest != NULL && *rest == '\0')
        return true;
    rest = rest != NULL && *rest == ':' ? scan_cell(rest + 1, &merge.bottom, &merge.right) : NULL;
    if (rest == NULL || *rest != '\0' || merge.bottom < merge.top || merge.right < merge.left)
        return lb_fail(error, LB_ERROR_INVALID, _("the workbook is damaged"));
    if (self->all->len == MERGE_LIMIT)
        return lb_fail(error, LB_ERROR_INVALID, _("more than %d merged cells"), MERGE_LIMIT);
    merge.right = MIN(merge.right, self->width - 1);
    if (merge.left < self->width)
        g_array_append_val(self->all, merge);
    return true;
}

static int compare_tops(const void *a, const void *b)
{
    const LbMerge *first = a;
    const LbMerge *second = b;

    return (first->top > second->top) - (first->top < second->top);
}

static bool claim_columns(LbMerges *self, LbMerge *merge, GError **error)
{
    for (uint32_t column = merge->left; column <= merge->right; column++) {
        LbMerge *above = self->latest[column];

        if (above != NULL && above->bottom >= merge->top)
            return lb_fail(error, LB_ERROR_INVALID, _("two merged cells overlap. Unmerge them"));
        if (above != NULL)
            g_clear_pointer(&above->text, g_free);
        self->latest[column] = merge;
    }
    return true;
}

bool lb_merges_enter_row(LbMerges *self, uint32_t line, const GPtrArray *cells,
                         const bool *are_numbers, GError **error)
{
    g_return_val_if_fail(self != NULL, false);
    g_return_val_if_fail(cells != NULL, false);
    g_return_val_if_fail(are_numbers != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    if (line <= self->line)
        return lb_fail(error, LB_ERROR_INVALID, _("the workbook is damaged"));
    if (self->line == 0)
        g_array_sort(self->all, compare_tops);
    self->line = line;
    while (self->n_reached < self->all->len &&
           g_array_index(self->all, LbMerge, self->n_reached).top <= line) {
        LbMerge *merge = &g_array_index(self->all, LbMerge, self->n_reached++);
        const bool filled = merge->top == line && merge->left < cells->len;

        merge->text = lb_text_trim(filled ? cells->pdata[merge->left] : "");
        merge->is_number = filled && are_numbers[merge->left];
        if (!claim_columns(self, merge, error))
            return false;
    }
    return true;
}

const LbMerge *lb_merges_find(const LbMerges *self, size_t column)
{
    g_return_val_if_fail(self != NULL, NULL);

    const LbMerge *merge = column < self->width ? self->latest[column] : NULL;

    return merge != NULL && merge->bottom >= self->line ? merge : NULL;
}
