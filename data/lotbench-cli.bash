# shellcheck shell=bash
# Completion for lotbench-cli and lotbench. Commands and options come from the program's own --help.

# Offers the lines of standard input that start with the word at the cursor.
_lotbench_offer() {
    local line

    while IFS= read -r line; do
        if [[ -n $line && $line == "$cur"* ]]; then
            COMPREPLY+=("$line")
        fi
    done
}

# The words that may follow the group $2, or start a command if there is none.
_lotbench_next_words() {
    "$1" --help | sed -nE "s/^  ${2:+$2 }([a-z][a-z|-]*) .*/\\1/p" | tr '|' '\n' | sort -u
}

# The names in the lists that match $2, of `profile list` or `fixture list`.
_lotbench_names() {
    "$cli" "$1" list --json 2>/dev/null |
        sed -n "/^  \"$2\" : \\[\$/,/^  ]/s/^    \"\\(.*\\)\",\\?\$/\\1/p"
}

# Completes the value of the option $1, which --help shows as $2.
_lotbench_value() {
    case $1=$2 in
    *=FILE) _filedir ;;
    *'|'*) _lotbench_offer <<<"${2//|/$'\n'}" ;;
    --from=M) _lotbench_offer < <(_lotbench_names profile '[a-z]*') ;;
    --model=*) _lotbench_offer < <(_lotbench_names profile models) ;;
    --fixture=*) _lotbench_offer < <(_lotbench_names fixture fixtures) ;;
    esac
}

_lotbench() {
    # shellcheck disable=SC2034 # _init_completion sets them all.
    local cur prev words cword split
    _init_completion -s || return

    local program=${1/#\~\//$HOME/} help placeholder i next=
    local -a command=()
    local -r cli=${program%-cli}-cli

    # The command is the first words that the list of commands has, wherever the options stand.
    if [[ $program == "$cli" ]]; then
        next=$(_lotbench_next_words "$cli")
    fi
    for ((i = 1; i < cword; i++)); do
        if [[ ${words[i - 1]} != --db && $'\n'$next$'\n' == *$'\n'"${words[i]}"$'\n'* ]]; then
            command+=("${words[i]}")
            next=$(_lotbench_next_words "$cli" "${command[*]}")
        fi
    done
    help=$("$program" "${command[@]}" --help 2>/dev/null)
    if [[ $help != *'  --db='* ]]; then
        help=$'  --db=FILE\n  --practice\n  --json\n  --help\n  --version'
    fi

    placeholder=$(awk -F '[ =,]+' -v option="$prev" '/^  -.*=/ && ($2 == option || $3 == option) {
        sub(/^[^=]*=/, ""); sub(/ .*/, ""); print
    }' <<<"$help")
    if [[ -n $placeholder ]]; then
        _lotbench_value "$prev" "$placeholder"
    elif [[ $cur == -* || $program != "$cli" ]]; then
        _lotbench_offer < <(sed -nE 's/^  (-., )?(--[a-z-]+).*/\2/p' <<<"$help")
    elif [[ -n $next ]]; then
        _lotbench_offer <<<"$next"
    elif [[ $help == *"${command[*]}"*' FILE'$'\n'* ]]; then
        _filedir
    fi
}

complete -F _lotbench lotbench lotbench-cli
