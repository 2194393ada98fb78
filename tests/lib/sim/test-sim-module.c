/* The simulated modules at their pins, without a driver. The figures are the datasheets'. */
#include "lb-test.h"
#include "sim/lb-sim-controllers.h"
#include "sim/lb-sim-module.h"

#define FAR UINT64_C(100000000)
#define NOT_DATA (LB_PINS_CONTROL | LB_PIN_POWER | LB_PIN_BACKLIGHT)

typedef enum {
    CYCLE,
    HIGH,
    SETUP,
    HOLD,
    DATA_SETUP,
    DATA_HOLD,
    ACCESS,
    BUSY,
    SLOW_BUSY,
    POWER_ON,
    RESET_PULSE,
    LIMIT_COUNT,
} Limit;

typedef struct {
    const char *name;
    uint32_t width;
    uint32_t height;
    uint32_t strobe;
    uint32_t rest;                  /* The lines that stay high. */
    uint32_t least_ns[LIMIT_COUNT]; /* 0 where the datasheet sets none. */
} Part;

static const Part parts[] = {
    {"ST7066U", 100, 32, LB_PIN_E, 0, {1200, 140, 0, 10, 40, 10, 100, 37000, 52578, 40000000}},
    {"ST7920", 128, 64, LB_PIN_E, 0, {1200, 140, 10, 20, 40, 20, 100, 72000, 81000, 40000000}},
    {"RW1065", 128, 64, LB_PIN_E, LB_PIN_RST, {900, 360, 0, 0, 100, 0, 350, 0, 60000, 0, 2000}},
    {"SBN1661G", 122, 32, LB_PIN_CS1, LB_PIN_RST, {1000, 100, 20, 10, 80, 10, 90, 0, 0, 0, 1000}},
    {"KS0108",
     128,
     64,
     LB_PIN_E,
     LB_PIN_RST | LB_PIN_CS1,
     {1000, 450, 140, 10, 200, 10, 320, 12000, 60000, 0, 1000}},
};

typedef struct {
    const Part *part;
    LbSimModule module;
    uint64_t now;
    uint32_t levels;
    uint32_t driven;
} Socket;

/* After `delay_ns`, inverts some lines. */
static void flip(Socket *socket, uint64_t delay_ns, uint32_t lines)
{
    socket->now += delay_ns;
    socket->levels ^= lines;
    lb_sim_drive(&socket->module, socket->now, socket->levels, socket->driven);
}

static Socket *seat(const Part *part, LbSimClock clock)
{
    Socket *socket = g_new0(Socket, 1);
    const LbSimConfig config = {lb_sim_controller_find(part->name), part->width, part->height,
                                .faults.clock = clock};

    socket->part = part;
    socket->driven = NOT_DATA;
    lb_sim_init(&socket->module, &config);
    return socket;
}

static Socket *power_up(const Part *part, LbSimClock clock)
{
    Socket *socket = seat(part, clock);

    flip(socket, 1, LB_PIN_POWER);
    flip(socket, FAR, part->rest);
    socket->driven |= LB_PINS_DATA;
    flip(socket, FAR, 0);
    return socket;
}

static void turn_to_reading(Socket *socket)
{
    socket->driven = NOT_DATA;
    flip(socket, FAR, LB_PIN_RW);
}

static void pulse(Socket *socket, uint64_t delay_ns, uint64_t high_ns)
{
    flip(socket, delay_ns, socket->part->strobe);
    flip(socket, high_ns, socket->part->strobe);
}

/* Gives everything plenty of time, except for one limit. */
static void exercise(Socket *socket, Limit limit, uint64_t time_ns)
{
    const uint32_t strobe = socket->part->strobe;
    const uint32_t high_ns = socket->part->least_ns[HIGH];

    if (limit == CYCLE || limit == ACCESS)
        turn_to_reading(socket);
    switch (limit) {
    case CYCLE:
        pulse(socket, FAR, high_ns);
        pulse(socket, time_ns - high_ns, FAR);
        break;
    case HIGH:
        pulse(socket, FAR, time_ns);
        break;
    case SETUP:
        flip(socket, FAR, LB_PIN_RS);
        pulse(socket, time_ns, FAR);
        break;
    case HOLD:
    case DATA_HOLD:
        pulse(socket, FAR, FAR);
        flip(socket, time_ns, limit == HOLD ? LB_PIN_RS : 0x01);
        break;
    case DATA_SETUP:
        flip(socket, FAR, strobe);
        flip(socket, FAR, 0x80);
        flip(socket, time_ns, strobe);
        break;
    case ACCESS:
        flip(socket, FAR, strobe);
        lb_sim_sense(&socket->module, socket->now + time_ns);
        break;
    case BUSY:
    case SLOW_BUSY:
        flip(socket, FAR, LB_PIN_RS);
        pulse(socket, FAR, FAR);
        pulse(socket, time_ns, FAR);
        break;
    case POWER_ON:
        flip(socket, FAR, LB_PIN_POWER);
        flip(socket, FAR, LB_PIN_POWER);
        pulse(socket, time_ns, FAR);
        break;
    default:
        socket->driven = NOT_DATA;
        flip(socket, FAR, LB_PIN_RST);
        flip(socket, time_ns, LB_PIN_RST);
    }
}

static void test_limits(const void *data)
{
    static const LbSimObjection objections[LIMIT_COUNT] = {
        LB_SIM_CYCLE_TIME, LB_SIM_PULSE_WIDTH, LB_SIM_ADDRESS_SETUP, LB_SIM_ADDRESS_HOLD,
        LB_SIM_DATA_SETUP, LB_SIM_DATA_HOLD,   LB_SIM_ACCESS_TIME,   LB_SIM_WHILE_BUSY,
        LB_SIM_WHILE_BUSY, LB_SIM_TOO_SOON,    LB_SIM_RESET_PULSE};
    const Part *part = data;

    for (Limit limit = 0; limit < LIMIT_COUNT; limit++) {
        for (uint32_t short_by = 0; short_by < 2 && part->least_ns[limit] > 0; short_by++) {
            g_autofree Socket *socket =
                power_up(part, limit == SLOW_BUSY ? LB_SIM_CLOCK_SLOWEST : LB_SIM_CLOCK_TYPICAL);

            exercise(socket, limit, part->least_ns[limit] - short_by);
            g_assert_cmpint(socket->module.first_objection, ==,
                            short_by == 0 ? LB_SIM_CONTENT : objections[limit]);
        }
    }
}

static void test_strobe_moves_alone(const void *part)
{
    g_autofree Socket *socket = power_up(part, 0);

    flip(socket, FAR, socket->part->strobe | LB_PIN_RS);
    g_assert_cmpint(socket->module.first_objection, ==, LB_SIM_ADDRESS_SETUP);
}

static void test_contention(const void *part)
{
    g_autofree Socket *socket = power_up(part, 0);

    flip(socket, FAR, LB_PIN_RW);
    g_assert_cmpuint(socket->module.objections, ==, 0);
    flip(socket, FAR, socket->part->strobe);
    g_assert_cmpint(socket->module.first_objection, ==, LB_SIM_CONTENTION);
}

static void test_other_contention(void)
{
    g_autofree Socket *in_reset = power_up(&parts[3], 0);
    g_autofree Socket *two_chips = power_up(&parts[3], 0);
    g_autofree Socket *shifter = power_up(&parts[0], 0);

    flip(in_reset, FAR, LB_PIN_RST);
    turn_to_reading(two_chips);
    flip(two_chips, FAR, LB_PIN_CS1 | LB_PIN_CS2);
    /* The shifter points at the computer, whose data lines are outputs. */
    shifter->module.config.shifter_lines = LB_PIN_DIRECTION;
    flip(shifter, FAR, 0);
    g_assert_cmpint(in_reset->module.first_objection, ==, LB_SIM_CONTENTION);
    g_assert_cmpint(two_chips->module.first_objection, ==, LB_SIM_CONTENTION);
    g_assert_cmpint(shifter->module.first_objection, ==, LB_SIM_CONTENTION);
}

static void test_unpowered(void)
{
    static const uint32_t lines[] = {0x10,       LB_PIN_RS,        LB_PIN_E,
                                     LB_PIN_RST, LB_PIN_BACKLIGHT, LB_PIN_POWER | LB_PIN_RW};

    for (size_t i = 0; i < G_N_ELEMENTS(lines); i++) {
        g_autofree Socket *socket = seat(&parts[0], 0);

        socket->driven |= LB_PINS_DATA;
        flip(socket, 1, lines[i]);
        g_assert_cmpint(socket->module.first_objection, ==, LB_SIM_UNPOWERED_SIGNAL);
    }

    g_autofree Socket *late = power_up(&parts[2], 0);

    flip(late, FAR, LB_PIN_POWER);
    g_assert_cmpint(late->module.first_objection, ==, LB_SIM_UNPOWERED_SIGNAL);
}

/* Plays words such as "c80" (a command), "d41" (data), "s05" (the status must be 05), "r41" (a
 * read must give 41), "r" (a dummy read) and "x" (the other chip). */
static void play(Socket *socket, const char *script)
{
    g_auto(GStrv) words = g_strsplit(script, " ", -1);
    uint32_t strobe = socket->part->strobe;

    for (char **word = words; *word != NULL; word++) {
        const uint32_t byte = (uint32_t)g_ascii_strtoull(*word + 1, NULL, 16);
        const bool reading = strchr("rs", **word) != NULL;
        const uint32_t wanted =
            (reading ? LB_PIN_RW : byte) | (strchr("dr", **word) != NULL ? LB_PIN_RS : 0);

        if (**word == 'x' && strobe != LB_PIN_E) {
            strobe ^= LB_PIN_CS1 | LB_PIN_CS2;
            continue;
        }
        if (**word == 'x') {
            flip(socket, FAR, LB_PIN_CS | LB_PIN_CS1 | LB_PIN_CS2);
            continue;
        }
        socket->driven = NOT_DATA | (reading ? 0 : LB_PINS_DATA);
        flip(socket, FAR, (socket->levels ^ wanted) & (LB_PINS_DATA | LB_PIN_RS | LB_PIN_RW));
        flip(socket, FAR, strobe);
        if (reading && (*word)[1] != '\0')
            g_assert_cmphex(lb_sim_sense(&socket->module, socket->now + FAR) & 0xFF, ==, byte);
        flip(socket, FAR, strobe);
    }
}

static void test_scripts(void)
{
    static const struct {
        size_t part;
        const char *script;
        uint32_t x; /* From here, the glass shows `dots`. */
        uint32_t y;
        const char *dots;
    } cases[] = {
        /* Rows start at 00, 40, 14 and 54, the counter steps from 27 to 40, and reads need no
           dummy. */
        {0, "c38 c0C c40 d19 c95 d00 s16 c95 r00 r20", 4, 16, ".##..#."},
        {0, "c38 c0C c40 d19 cA7 d20 s40 d08", 0, 8, "##..#."},
        {0, "c38 c0C c40 d19 cE7 d00 c18", 90, 24, "##..#."},
        /* A read straight after a write is stale. */
        {0, "c38 c0E c80 d41 r41 c01 s00", 0, 7, "#####."},
        /* The lower half of the glass is at X = 8, and one dummy read follows an address. */
        {1, "c30 c0C c34 c36 c83 c89 dC1 d80 c83 c89 r rC1 r80", 16, 35, "##.....##......."},
        {1, "c30 c0C c50 dF0 d01 c88 d00 d02 s09", 0, 32, "####...........#"},
        {2, "s20 x c3F s00 cBA c41 d04 d00 d04 c41 r r04 r00", 65, 18, "#.#"},
        {2, "c3F cC2 cB8 c40 d04 d00 c0D c05 c05", 0, 0, ".#"},
        /* Each chip has 61 columns, and A1 reverses 80 of them. */
        {3, "s20 cAF cB9 c3C d02 x cAF cB9 c00 d00 d02 c00 r r00 r02", 60, 9, "#.#"},
        {3, "cAF cA1 s40 cB8 c4D d01 d00 d01 x cAF", 0, 0, "#.#"},
        {4, "s20 x c3F s00 cBF c7E d80 d00 c7E r r80", 126, 63, "#."},
    };
    uint8_t dots[128 * 64];

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree Socket *socket = power_up(&parts[cases[i].part], 0);
        g_autofree char *shown = g_strdup(cases[i].dots);

        play(socket, cases[i].script);
        lb_sim_render(&socket->module, dots);
        for (size_t k = 0; shown[k] != '\0'; k++)
            shown[k] = dots[cases[i].y * socket->part->width + cases[i].x + k] != 0 ? '#' : '.';
        g_assert_cmpstr(shown, ==, cases[i].dots);
        g_assert_cmpuint(socket->module.objections, ==, 0);
    }
}

static void test_double_change(void)
{
    g_autofree Socket *socket = power_up(&parts[1], 0);

    play(socket, "c30 c36");
    g_assert_cmpint(socket->module.first_objection, ==, LB_SIM_DOUBLE_CHANGE);
}

int main(int argc, char **argv)
{
    static const struct {
        const char *name;
        GTestDataFunc test;
    } each[] = {{"limits", test_limits},
                {"strobe-moves-alone", test_strobe_moves_alone},
                {"contention", test_contention}};

    lb_test_init(&argc, &argv);
    for (size_t i = 0; i < G_N_ELEMENTS(parts); i++) {
        for (size_t k = 0; k < G_N_ELEMENTS(each); k++) {
            g_autofree char *path = g_strdup_printf("/sim/%s/%s", parts[i].name, each[k].name);

            g_test_add_data_func(path, &parts[i], each[k].test);
        }
    }
    g_test_add_func("/sim/other-contention", test_other_contention);
    g_test_add_func("/sim/unpowered", test_unpowered);
    g_test_add_func("/sim/scripts", test_scripts);
    g_test_add_func("/sim/double-change", test_double_change);
    return g_test_run();
}
