# shellcheck shell=sh
# The steps of a script in the guest. Each report is a line: name, exit status, the simulated
# module's state, standard output and standard error, with tabs between them.

state() {
    cat /sys/module/lcd/parameters/state 2>/dev/null
}

# report NAME STATUS OUTPUT-STEM
report() {
    printf '%s\t%s\t%s\t%s\t%s\n' "$1" "$2" "$(state)" \
        "$(tr '\n\t' '  ' <"$3.out")" "$(tr '\n\t' '  ' <"$3.err")"
}

# seat MODULE-PARAMETER...
seat() {
    rmmod lcd 2>/dev/null
    insmod /lcd.ko "$@"
}

# step NAME ARGUMENT...
step() {
    name=$1
    shift
    lotbench-cli "$@" --json >/tmp/step.out 2>/tmp/step.err
    report "$name" $? /tmp/step
}

# await COMMAND...
await() {
    for _ in $(seq 1200); do
        "$@" && return
        sleep 0.1
    done
}

shows() {
    state | grep -q "dots=$1\$"
}

has_active_line() {
    ! state | grep -q '^active=0 '
}

# start ARGUMENT...
start() {
    lotbench-cli "$@" --json >/tmp/started.out 2>/tmp/started.err &
    started=$!
}

# stop NAME SIGNAL
stop() {
    report "$1-before" 0 /tmp/started
    kill "-$2" "$started"
    wait "$started"
    report "$1" $? /tmp/started
}

asks_for() {
    tail -n 1 /tmp/started.err | grep -q "$1"
}

# The operator, for the key test that has been started.
press_keys() {
    for key in 1 2 3 4; do
        await asks_for "Press key S$key"
        echo $((1 << (key - 1))) >/sys/module/lcd/parameters/keys
        await asks_for "Let go of key S$key"
        echo 0 >/sys/module/lcd/parameters/keys
    done
    wait "$started"
    report "$1" $? /tmp/started
}
