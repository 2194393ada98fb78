/* A controller's driver: a table of facts and callbacks, and the helpers that drivers share. It
 * knows no driver: lb-drivers.h lists them. */
#pragma once

#include "lcd/lb-bus.h"
#include "lcd/lb-frame.h"
#include "profile/lb-ini.h"

typedef enum {
    LB_FEATURE_CHARACTERS = 1 << 0, /* 5x8 cells, CGRAM and a cursor. */
    LB_FEATURE_BIG5 = 1 << 1,       /* Half-width and Big5 text beside graphics. */
    LB_FEATURE_PAGED = 1 << 2,      /* Graphics only, on several chips side by side. */
} LbFeature;

typedef enum {
    LB_AREA_DDRAM,
    LB_AREA_CGRAM,
    LB_AREA_GDRAM,
    LB_AREA_PAGE,
} LbArea;

/* Bytes of RAM behind the glass that one address command reaches in a row. */
typedef struct {
    uint32_t chip;
    LbArea area;
    uint32_t row;     /* The page or the GDRAM row. */
    uint32_t address; /* Of the first byte, counted in bytes. */
    uint32_t length;
    uint32_t origin; /* The first cell or dot column that it shows. */
    uint8_t mask;    /* The bits that are sure to read back. */
} LbRamRun;

#define LB_COMMON_SEQUENCE "full-black; full-white; checkerboard+checkerboard-inverse; crosstalk"

struct LbDriver {
    const char *name;
    const char *sizes;    /* The glass that it can drive, for messages; marked for translation. */
    const char *sequence; /* The routine of a profile that names none. */
    const char *open_questions[4]; /* Keys of [controller] that a first article settles. */
    uint32_t features;
    uint32_t signals; /* Control lines beside RS, RW and those of its chips. */
    LbTiming timing;
    uint32_t dummy_reads;
    bool drives_bus_in_reset;
    /* After the first command and after the second, the status differs in all of `status_mask`.
     * Which way round is not checked, since the datasheets disagree on polarities. */
    uint8_t status_commands[2];
    uint8_t status_mask;

    bool (*fits)(const LbPanel *panel);
    /* Reads the options of [controller], and sets up the chips if there is more than one. */
    void (*configure)(LbPanel *panel, LbIni *file);
    /* Pulses RST, which switches the display off. NULL without that pin. */
    void (*reset)(LbBus *bus);
    /* From reset to a blank glass with the display on. */
    void (*init)(LbBus *bus);
    /* False after the last run. */
    bool (*get_run)(const LbPanel *panel, uint32_t index, LbRamRun *run);
    void (*seek)(LbBus *bus, const LbRamRun *run);
    void (*show)(LbBus *bus, const LbFrame *frame);
};

void lb_driver_write_run(LbBus *bus, const LbRamRun *run, const uint8_t *bytes);
void lb_driver_read_run(LbBus *bus, const LbRamRun *run, uint8_t *bytes);

/* Sends the commands to each chip. */
void lb_driver_broadcast(LbBus *bus, const uint8_t *commands, size_t n);

/* For controllers whose bytes are columns of eight dots, bit 0 on top, and whose chips share the
 * width equally. lb_driver_show_pages() clears the glass if `frame` is NULL. */
bool lb_driver_get_page_run(const LbPanel *panel, uint32_t index, LbRamRun *run);
void lb_driver_show_pages(LbBus *bus, const LbFrame *frame);
