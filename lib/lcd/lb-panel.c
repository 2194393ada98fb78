#include "lcd/lb-panel.h"

uint32_t lb_panel_get_select(const LbPanel *self, uint32_t chip)
{
    g_return_val_if_fail(self != NULL, 0);
    g_return_val_if_fail(chip < self->n_chips, 0);

    uint32_t differing = self->n_chips > 1 ? UINT32_MAX : self->chips[chip].strobe;

    if (self->n_chips > 1 && self->chips[0].strobe != self->chips[1].strobe)
        return self->chips[chip].strobe;
    /* With a select each, the neighbour's differs too; the chip's own is the one in its place. */
    for (uint32_t other = 0; other < self->n_chips; other++) {
        if (other != chip)
            differing &= self->chips[chip].select ^ self->chips[other].select;
    }
    return (differing & LB_PIN_CS1 << chip) != 0 ? LB_PIN_CS1 << chip : differing;
}

uint32_t lb_panel_get_data_lines(const LbPanel *self)
{
    g_return_val_if_fail(self != NULL, 0);

    return self->wiring.four_bit ? 0xF0 : LB_PINS_DATA;
}

uint32_t lb_panel_get_signals(const LbPanel *self)
{
    g_return_val_if_fail(self != NULL, 0);

    uint32_t signals = lb_panel_get_data_lines(self) | LB_PIN_RS | LB_PIN_RW | self->signals;

    for (uint32_t chip = 0; chip < self->n_chips; chip++)
        signals |= self->chips[chip].select | self->chips[chip].strobe;
    return signals;
}
