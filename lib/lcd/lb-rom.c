#include "lcd/lb-rom.h"

/* Consecutive codes, from `first`. A space is a blank code. */
typedef struct {
    uint8_t first;
    const char *characters;
} Run;

struct LbRom {
    const char *name;
    const char *title;
    const char *sibling;
    bool big5;
    Run runs[5];         /* Where the ROM differs from ASCII. */
    const char *aliases; /* Pairs: a character, then the one that is shown for it. */
};

static const LbRom roms[] = {
    {"0a",
     "ST7066U-0A",
     "0t",
     false,
     {{0x5C, "¥"},
      {0x7E, "→←"},
      {0xA1, "｡｢｣､･ｦｧｨｩｪｫｬｭｮｯｰｱｲｳｴｵｶｷｸｹｺｻｼｽｾｿﾀﾁﾂﾃﾄﾅﾆﾇﾈﾉﾊﾋﾌﾍﾎﾏﾐﾑﾒﾓﾔﾕﾖﾗﾘﾙﾚﾛﾜﾝﾞﾟ"},
      {0xE0, "αäβε\u03BCσρg√⁻jˣ¢£ñöpqθ∞\u03A9üΣπ¯y千万円÷ █"}},
     "°ﾟ\u00B5\u03BC\u2126\u03A9"},
    {"0t",
     "ST7066U-0T",
     "0a",
     false,
     {{0x5C, "¥"},
      {0x7B, "⑩⑫⑮↵\uFFFD"},
      {0xA0, "БГЁЖЗИЙЛПУФЧШЪЫЭЮЯбвгёжзийклмнптчшъыьэюя«»„”№¿ƒ£"},
      {0xD0, "\uFFFD\uFFFD\uFFFD\uFFFD\uFFFD\uFFFD\uFFFDⅠⅡ↑↓⇤⇥\uFFFD\uFFFD·"
             "ДЦЩдфцщ´¨˜éçĳ\uFFFD\uFFFD○¼⅓½¾"
             "\uFFFD\uFFFD\uFFFD\uFFFD\uFFFD\uFFFD\uFFFD\uFFFD\uFFFD§¶█"}},
     "АAВBЕEКKМMНHОOРPСCТTХXЬbаaеeоoрpсcуyхx"},
    {"big5", "ST7920-0A", NULL, true, {{0x02, "☻♥♦♣♠•◘○◙♂♀♪♫☼►◄↕‼¶§▬↨↑↓→←∟↔▲▼"}, {0x7F, "⌂"}}, ""},
};

/* A Big5 lead byte has 63 trail bytes from 40 and 94 from A1. */
enum {
    LOW_TRAILS = 63,
    TRAILS = 157,
};

const LbRom *lb_rom_find(const char *name)
{
    for (size_t i = 0; name != NULL && i < G_N_ELEMENTS(roms); i++) {
        if (g_ascii_strcasecmp(name, roms[i].name) == 0)
            return &roms[i];
    }
    return NULL;
}

const char *lb_rom_get_title(const LbRom *self)
{
    g_return_val_if_fail(self != NULL, NULL);

    return self->title;
}

const LbRom *lb_rom_get_sibling(const LbRom *self)
{
    g_return_val_if_fail(self != NULL, NULL);

    return lb_rom_find(self->sibling);
}

bool lb_rom_has_big5(const LbRom *self)
{
    g_return_val_if_fail(self != NULL, false);

    return self->big5;
}

uint16_t lb_big5_code_at(uint32_t index)
{
    g_return_val_if_fail(index < LB_BIG5_COUNT, 0);

    uint32_t lead = 0xA1;

    if (index >= LB_BIG5_SYMBOLS + LB_BIG5_LEVEL_1) {
        index -= LB_BIG5_SYMBOLS + LB_BIG5_LEVEL_1;
        lead = 0xC9;
    } else if (index >= LB_BIG5_SYMBOLS) {
        index -= LB_BIG5_SYMBOLS;
        lead = 0xA4;
    }

    const uint32_t slot = index % TRAILS;

    return (uint16_t)((lead + index / TRAILS) << 8 |
                      (slot < LOW_TRAILS ? 0x40 + slot : 0xA1 + slot - LOW_TRAILS));
}

static bool big5_in_rom(uint16_t code)
{
    return (code >= 0xA140 && code <= 0xA3BF) || (code >= 0xA440 && code <= 0xC67E) ||
           (code >= 0xC940 && code <= 0xD75F);
}

static gunichar big5_decode(uint16_t code)
{
    const uint8_t bytes[] = {(uint8_t)(code >> 8), (uint8_t)code};
    g_autofree char *text = g_convert((const char *)bytes, 2, "UTF-8", "BIG5", NULL, NULL, NULL);

    return text != NULL && big5_in_rom(code) ? g_utf8_get_char(text) : 0;
}

static bool big5_encode(const char *character, uint16_t *code)
{
    size_t length = 0;
    g_autofree char *bytes = g_convert(character, -1, "BIG5", "UTF-8", NULL, &length, NULL);

    if (bytes == NULL || length != 2)
        return false;
    *code = (uint16_t)((uint8_t)bytes[0] << 8 | (uint8_t)bytes[1]);
    return big5_in_rom(*code);
}

gunichar lb_rom_decode(const LbRom *self, uint16_t code)
{
    g_return_val_if_fail(self != NULL, 0);

    if (code > UINT8_MAX)
        return self->big5 ? big5_decode(code) : 0;
    for (const Run *run = self->runs; run->characters != NULL; run++) {
        if (code >= run->first && code - run->first < g_utf8_strlen(run->characters, -1)) {
            const gunichar c =
                g_utf8_get_char(g_utf8_offset_to_pointer(run->characters, code - run->first));

            return c == ' ' ? 0 : c;
        }
    }
    return code >= 0x20 && code < 0x7F ? code : 0;
}

static gunichar resolve_alias(const LbRom *self, gunichar c)
{
    for (const char *at = self->aliases; *at != '\0'; at = g_utf8_offset_to_pointer(at, 2)) {
        if (g_utf8_get_char(at) == c)
            return g_utf8_get_char(g_utf8_next_char(at));
    }
    return c;
}

bool lb_rom_encode(const LbRom *self, gunichar c, uint16_t *code, GError **error)
{
    g_return_val_if_fail(self != NULL, false);
    g_return_val_if_fail(code != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    const gunichar wanted = resolve_alias(self, c);
    char character[8] = {0};

    for (*code = 1; c != LB_ROM_UNIDENTIFIED && *code <= UINT8_MAX; (*code)++) {
        if (lb_rom_decode(self, *code) == wanted)
            return true;
    }
    g_unichar_to_utf8(c, character);
    if (self->big5 && big5_encode(character, code))
        return true;
    return lb_fail(error, LB_ERROR_REFUSED, _("The ROM of %s has no “%s” (U+%04X)"), self->title,
                   character, c);
}
