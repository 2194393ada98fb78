#include "electrical/lb-first-article.h"

#include "electrical/lb-bus-probe.h"
#include "fixture/lb-sim-pins.h"
#include "patterns/lb-pages.h"
#include "profile/lb-ini-text.h"

#define GROUP "controller"

/* Each is asked of a model whose driver lists its key among those that a datasheet may not settle.
 */
static const LbQuestion questions[] = {
    {"row-wiring", {"split", "linear"}, "per-character", N_("How much of the row is filled?")},
    {"rom", {"0A", "0T"}, "rom-id", N_("Which script follows the first two characters?")},
    {"half-select", {"cs-low-left", "cs-high-left"}, "left-part", N_("Which side is dark?")},
    {"left-chip", {"CS1", "CS2"}, "left-part", N_("Which side is dark?")},
    {"chip-order", {"normal", "reversed"}, "left-part", N_("Which side is dark?")},
    {"mirrored", {"none", "CS1", "CS2", "both"}, "halves", N_("Which way do the halves face?")},
    {NULL, {""}, "border", N_("Does the frame run round the very edge of the glass?")},
};

static bool is_open(const LbModel *model, const char *key)
{
    return g_strv_contains(model->panel.driver->open_questions, key);
}

const LbQuestion *lb_first_article_get_question(const LbModel *model, uint32_t index)
{
    g_return_val_if_fail(model != NULL, NULL);

    for (size_t i = 0; i < G_N_ELEMENTS(questions); i++) {
        const char *key = questions[i].key;

        if (key != NULL &&
            (!is_open(model, key) || (g_str_equal(key, "row-wiring") && model->panel.rows != 1) ||
             model->panel.wiring.column_runs_on))
            continue;
        if (index-- == 0)
            return &questions[i];
    }
    return NULL;
}

/* Writes a whole page through the first chip, and sees whether each byte stays. */
static bool column_runs_on(LbBus *bus, uint32_t dummy_reads)
{
    const LbPanel *panel = lb_bus_get_panel(bus);
    LbRamRun run = lb_probe_first_run(panel, 0);
    uint8_t bytes[LB_MAX_WIDTH];
    bool same = true;

    run.length = panel->width;
    for (uint32_t i = 0; i < run.length; i++)
        bytes[i] = (uint8_t)i;
    lb_driver_write_run(bus, &run, bytes);
    panel->driver->seek(bus, &run);
    for (uint32_t i = 0; i < dummy_reads; i++)
        lb_bus_read_data(bus, 0);
    for (uint32_t i = 0; i < run.length; i++)
        same &= lb_bus_read_data(bus, 0) == i;
    return same;
}

/* Bit 6 under the normal mapping is 0 in SBN1661G's datasheet and 1 in SED1520's. */
static const char *read_status_polarity(LbBus *bus)
{
    lb_bus_command(bus, 0, 0xA0);
    lb_bus_settle(bus, 0);
    return (lb_bus_read_status(bus, 0) & 0x40) != 0 ? "sed" : "sbn";
}

bool lb_first_article_probe(LbPins *pins, const LbFixture *fixture, const LbModel *model,
                            LbFirstArticleProbe *probe, GError **error)
{
    g_return_val_if_fail(pins != NULL, false);
    g_return_val_if_fail(fixture != NULL, false);
    g_return_val_if_fail(model != NULL, false);
    g_return_val_if_fail(probe != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    *probe = (LbFirstArticleProbe){.ran = fixture->can_read};
    if (!probe->ran)
        return lb_fixture_accepts(fixture, model, error);

    g_autoptr(LbDisplay) display = lb_display_new(pins, fixture, model, error);

    if (display == NULL || !lb_display_start(display, error))
        return false;

    LbBus *bus = lb_display_get_bus(display);

    lb_bus_set_pace(bus, LB_PACE_GENEROUS);

    const int32_t dummies = lb_probe_status(bus, 0) ? lb_probe_data(bus, 0) : -1;

    if (dummies < 0)
        return lb_bus_check(bus, error) &&
               lb_fail(error, LB_ERROR_REFUSED,
                       _("The module does not read back. Run the electrical test to see why"));
    probe->dummy_reads = (uint32_t)dummies;
    if (is_open(model, "half-select")) {
        const bool runs_on = column_runs_on(bus, probe->dummy_reads);

        if (runs_on != model->panel.wiring.column_runs_on)
            probe->half_select = runs_on ? "column-runs-on" : "cs-low-left";
        else if (!runs_on && lb_probe_data(bus, 1) < 0)
            return lb_bus_check(bus, error) &&
                   lb_fail(error, LB_ERROR_REFUSED,
                           _("The second half answers neither to CS nor past column 63. Try "
                             "another module, or ask the maker for the block diagram"));
    }
    if (is_open(model, "status-polarity"))
        probe->status_polarity = read_status_polarity(bus);
    return lb_bus_check(bus, error);
}

void lb_first_article_apply_probe(GString *profile, const LbModel *model,
                                  const LbFirstArticleProbe *probe)
{
    g_return_if_fail(profile != NULL);
    g_return_if_fail(model != NULL);
    g_return_if_fail(probe != NULL);

    if (probe->ran && probe->dummy_reads != model->panel.dummy_reads)
        lb_ini_text_set(profile, GROUP, "dummy-reads",
                        lb_decimal_format(probe->dummy_reads, 0).text);
    if (probe->half_select != NULL)
        lb_ini_text_set(profile, GROUP, "half-select", probe->half_select);
    if (probe->status_polarity != NULL)
        lb_ini_text_set(profile, GROUP, "status-polarity", probe->status_polarity);
}

bool lb_first_article_predict(const LbModel *model, const LbQuestion *question, const char *value,
                              LbBitmap *glass, GError **error)
{
    g_return_val_if_fail(model != NULL, false);
    g_return_val_if_fail(question != NULL, false);
    g_return_val_if_fail(glass != NULL, false);
    g_return_val_if_fail(error == NULL || *error == NULL, false);

    g_autoptr(GString) text = g_string_new(model->text);
    g_autofree LbFrame *frame = g_new(LbFrame, 1);

    if (question->key != NULL)
        lb_ini_text_set(text, GROUP, question->key, value);

    g_autoptr(LbFixture) fixture = lb_fixture_parse("[simulator]", "sim", error);
    g_autoptr(LbModel) truth = lb_model_parse(text->str, model->origin, NULL, error);
    g_autoptr(LbPages) pages =
        truth != NULL ? lb_pages_new(model, question->pattern, NULL, error) : NULL;
    g_autoptr(LbPins) pins = pages != NULL ? lb_sim_pins_new(fixture, truth, NULL, error) : NULL;
    g_autoptr(LbDisplay) display =
        pins != NULL ? lb_display_new(pins, fixture, model, error) : NULL;

    if (display == NULL)
        return false;
    lb_pages_draw(pages, 0, frame);
    if (!lb_display_start(display, error) || !lb_display_show(display, frame, error))
        return false;
    lb_sim_pins_get_glass(lb_sim_pins_get_module(pins), glass);
    return true;
}

void lb_first_article_sign(GString *profile, const LbModel *model, const LbFirstArticleProbe *probe,
                           const char *who)
{
    g_return_if_fail(profile != NULL);
    g_return_if_fail(model != NULL);
    g_return_if_fail(probe != NULL);
    g_return_if_fail(who != NULL);

    g_autofree char *day = lb_time_format(lb_time_now(), "%F");
    g_autofree char *signature = g_strdup_printf("%s, %s", day, who);

    lb_ini_text_set(profile, "model", "first-article", signature);
    if (probe->ran && is_open(model, "half-select"))
        lb_ini_text_set(profile, GROUP, "half-select-confirmed", "true");
}
