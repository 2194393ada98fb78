#include "base/lb-log.h"

#include "base/lb-paths.h"

#include <fcntl.h>
#include <glib/gstdio.h>
#include <sys/file.h>
#include <unistd.h>

static const char *program_name;
static GThreadPool *background;
static GMutex background_lock;

char *lb_log_get_path(void)
{
    return lb_path_state("lotbench.log");
}

char *lb_log_redact(const char *text)
{
    g_return_val_if_fail(text != NULL, NULL);

    g_autofree char *valid = g_utf8_make_valid(text, -1);
    g_autoptr(GRegex) secret =
        g_regex_new("password\\s*=\\s*\\K('(\\\\.|[^'])*'?|(\\\\.|\\S)+)|://[^:/\\s]*:\\K\\S*(?=@)",
                    G_REGEX_CASELESS, 0, NULL);

    return g_regex_replace_literal(secret, valid, -1, 0, "…", 0, NULL);
}

/* Under a lock, and only if `fd` is still the log: two programs may find it full at once. */
static void rotate_if_full(int fd, const char *path)
{
    g_autofree char *older = g_strconcat(path, ".1", NULL);
    struct stat opened;
    struct stat named;

    if (fstat(fd, &opened) == 0 && opened.st_size >= LB_LOG_LIMIT_BYTES &&
        flock(fd, LOCK_EX | LOCK_NB) == 0 && stat(path, &named) == 0 &&
        named.st_ino == opened.st_ino)
        (void)g_rename(path, older);
}

static int open_log(void)
{
    g_autofree char *path = lb_log_get_path();
    g_autofree char *folder = g_path_get_dirname(path);

    return g_mkdir_with_parents(folder, 0700) == 0
               ? g_open(path, O_WRONLY | O_APPEND | O_CREAT | O_CLOEXEC | O_NONBLOCK, 0600)
               : -1;
}

/* Takes the line. A log that cannot be written must not stop an inspection; `doctor` tells of it.
 */
static void append(void *data, void *unused G_GNUC_UNUSED)
{
    g_autofree char *line = data;
    g_autofree char *path = lb_log_get_path();
    const int fd = open_log();

    if (fd < 0)
        return;
    if (write(fd, line, strlen(line)) > 0)
        rotate_if_full(fd, path);
    close(fd);
}

static const char *find_field(const GLogField *fields, size_t n, const char *key)
{
    for (size_t i = 0; i < n; i++) {
        if (g_str_equal(fields[i].key, key) && fields[i].length < 0)
            return fields[i].value;
    }
    return "";
}

static const char *name_level(GLogLevelFlags level)
{
    if ((level & (G_LOG_LEVEL_ERROR | G_LOG_LEVEL_CRITICAL)) != 0)
        return "bug";
    if ((level & G_LOG_LEVEL_WARNING) != 0)
        return "warning";
    return (level & G_LOG_LEVEL_DEBUG) != 0 ? "debug" : "info";
}

static void keep(GLogLevelFlags level, const char *domain, const char *message)
{
    const bool own = g_str_equal(domain, G_LOG_DOMAIN);
    g_autoptr(GDateTime) now = g_date_time_new_now_local();
    g_autofree char *time = g_date_time_format(now, "%FT%T%:z");
    g_autofree char *text = lb_log_redact(message);
    char *line = g_strdup_printf("%s %s[%d] %s: %s%s%s\n", time, program_name, (int)getpid(),
                                 name_level(level), own ? "" : domain, own ? "" : ": ",
                                 g_strdelimit(text, "\n\r\t\033", ' '));
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&background_lock);

    if (background != NULL && (level & (G_LOG_FLAG_FATAL | G_LOG_LEVEL_ERROR)) == 0)
        g_thread_pool_push(background, line, NULL);
    else
        append(line, NULL);
}

/* Standard error belongs to the command, so of our own messages only a bug goes there too. */
static GLogWriterOutput write_message(GLogLevelFlags level, const GLogField *fields, gsize n,
                                      void *data)
{
    const char *domain = find_field(fields, n, "GLIB_DOMAIN");
    const bool own = g_str_equal(domain, G_LOG_DOMAIN);
    const bool wanted = !g_log_writer_default_would_drop(own ? G_LOG_LEVEL_DEBUG : level, domain);
    const bool bug = (level & (G_LOG_LEVEL_ERROR | G_LOG_LEVEL_CRITICAL)) != 0;

    if (wanted || (own && (level & G_LOG_LEVEL_DEBUG) == 0))
        keep(level, domain, find_field(fields, n, "MESSAGE"));
    return wanted || bug ? g_log_writer_default(level, fields, n, data) : G_LOG_WRITER_HANDLED;
}

void lb_log_start(const char *program, LbLogPace pace)
{
    g_return_if_fail(program != NULL);
    g_return_if_fail(program_name == NULL);

    program_name = program;
    if (pace == LB_LOG_IN_BACKGROUND)
        background = g_thread_pool_new(append, NULL, 1, FALSE, NULL);
    g_log_writer_default_set_use_stderr(TRUE);
    g_log_set_writer_func(write_message, NULL, NULL);
}

void lb_log_flush(void)
{
    g_mutex_lock(&background_lock);

    GThreadPool *pool = g_steal_pointer(&background);

    g_mutex_unlock(&background_lock);
    if (pool != NULL)
        g_thread_pool_free(pool, FALSE, TRUE);
}

void lb_log_error(const char *context, const GError *failure)
{
    g_return_if_fail(context != NULL);
    g_return_if_fail(failure != NULL);

    static const LbErrorCode quoting[] = {LB_ERROR_INVALID, LB_ERROR_AMBIGUOUS, LB_ERROR_NOT_FOUND,
                                          LB_ERROR_REFUSED, LB_ERROR_USAGE};

    for (size_t i = 0; i < G_N_ELEMENTS(quoting); i++) {
        if (g_error_matches(failure, LB_ERROR, (int)quoting[i])) {
            g_info("%s: refused, for a reason that was shown", context);
            return;
        }
    }
    g_warning("%s: %s", context, failure->message);
}

GStrv lb_log_read_tail(uint32_t count)
{
    g_autofree char *path = lb_log_get_path();
    g_autofree char *older_path = g_strconcat(path, ".1", NULL);
    g_autofree char *older = NULL;
    g_autofree char *newer = NULL;

    g_file_get_contents(older_path, &older, NULL, NULL);
    g_file_get_contents(path, &newer, NULL, NULL);

    g_autofree char *both = g_strconcat(older != NULL ? older : "", newer, NULL);
    g_autofree char *valid = g_utf8_make_valid(g_strchomp(both), -1);
    g_auto(GStrv) lines = g_strsplit(valid, "\n", -1);
    const uint32_t n = g_strv_length(lines);

    return g_strdupv(lines + n - MIN(n, count));
}

bool lb_log_is_writable(void)
{
    const int fd = open_log();

    return fd >= 0 && close(fd) == 0;
}
