/* Where Lotbench keeps its files. The caller frees every string. */
#pragma once

#include <glib.h>
#include <stdbool.h>

/* A program beside the running one. */
char *lb_path_program(const char *name);

/* Under share/lotbench beside the program's folder, in the build tree or an installed prefix. */
char *lb_path_shipped(const char *relative);

/* Under $XDG_CONFIG_HOME/lotbench: settings and site profiles. */
char *lb_path_config(const char *relative);

/* Under $XDG_DATA_HOME/lotbench: ledgers and reports. */
char *lb_path_data(const char *relative);

/* Under $XDG_STATE_HOME/lotbench: the log. */
char *lb_path_state(const char *relative);

/* `text` as one harmless file name: no separators, no leading dot, at most 60 characters. */
char *lb_path_safe_name(const char *text);

/* Whether both exist and are one file. */
bool lb_path_is_same_file(const char *a, const char *b);
