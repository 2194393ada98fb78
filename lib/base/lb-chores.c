#include "base/lb-chores.h"

#include "base/lb-date.h"
#include "base/lb-log.h"
#include "base/lb-paths.h"

#include <glib/gstdio.h>

static char *name_note(LbChore chore, const char *ledger)
{
    g_autofree char *absolute = g_canonicalize_filename(ledger, NULL);
    g_autofree char *digest = g_compute_checksum_for_string(G_CHECKSUM_SHA256, absolute, -1);
    g_autofree char *name =
        g_strdup_printf("failed-%s-%.16s", chore == LB_CHORE_SYNC ? "sync" : "backup", digest);

    return lb_path_state(name);
}

void lb_chore_note(LbChore chore, const char *ledger, const GError *failure)
{
    g_return_if_fail(ledger != NULL);

    g_autofree char *path = name_note(chore, ledger);

    if (failure == NULL) {
        (void)g_unlink(path);
        return;
    }

    g_autofree char *folder = g_path_get_dirname(path);
    g_autofree char *time = lb_time_format(lb_time_now(), "%F %H:%M");
    g_autofree char *cause = lb_log_redact(failure->message);
    g_autofree char *text = g_strconcat(time, ": ", cause, NULL);

    /* If this fails the log cannot be written either, which `doctor` does tell. */
    if (g_mkdir_with_parents(folder, 0700) == 0)
        (void)g_file_set_contents_full(path, text, -1, G_FILE_SET_CONTENTS_CONSISTENT, 0600, NULL);
}

char *lb_chore_describe_failure(LbChore chore, const char *ledger)
{
    g_return_val_if_fail(ledger != NULL, NULL);

    g_autofree char *path = name_note(chore, ledger);
    g_autofree char *text = NULL;

    return g_file_get_contents(path, &text, NULL, NULL) ? g_utf8_make_valid(text, -1) : NULL;
}
