/* The folder "backups" beside a ledger, which holds the copies that Lotbench makes by itself. Each
 * is named as the ledger, a full stop, and why it was made. The caller frees all results. */
#pragma once

#include "base/lb-error.h"

/* The path of the backup with this ending, whether or not it exists. */
char *lb_backup_folder_get_path(const char *ledger, const char *ending);

/* A path that is not taken, with the time in it. Creates the folder. */
LB_MUST_CHECK char *lb_backup_folder_name_new(const char *ledger, const char *why, GError **error);

/* The paths of the daily backups, the latest first. */
GStrv lb_backup_folder_list_daily(const char *ledger);

/* The backup of any kind that was written last, or NULL. */
char *lb_backup_folder_find_latest(const char *ledger);

/* Removes what backups that were killed have left behind. */
void lb_backup_folder_sweep(const char *ledger);
