/* A kernel module for tests: a GPIO chip whose lines end at a simulated LCD module. It behaves as a
 * Raspberry Pi's does: lines change one at a time, and a released output keeps its level. */
#include <linux/gpio/driver.h>
#include <linux/ktime.h>
#include <linux/module.h>
#include <linux/spinlock.h>

#include "sim/lb-sim-controllers.h"
#include "sim/lb-sim-module.h"

enum {
    LINES = 28
};

static char *label = "lotbench-test";
static char *controller = "";
static unsigned int lines[LB_SIGNAL_COUNT]; /* By LbSignal; LINES or more if it is not wired. */
static LbSimConfig config = {.shifter_lines = LB_PIN_DIRECTION | LB_PIN_ENABLE};
static LbSimModule lcd;
static uint32_t levels;
static uint32_t driven;
static DEFINE_SPINLOCK(lock);

module_param(label, charp, 0);
module_param(controller, charp, 0);
module_param_array(lines, uint, NULL, 0);
module_param_named(width, config.width, uint, 0);
module_param_named(height, config.height, uint, 0);
module_param_named(split_row, config.wiring.split_row, bool, 0);
module_param_named(stuck_low, config.faults.stuck_low, uint, 0);
module_param_named(keys, lcd.keys, uint, 0600);

static uint32_t find_pin(unsigned int offset)
{
    for (uint32_t signal = 0; signal < LB_SIGNAL_COUNT; signal++) {
        if (lines[signal] == offset)
            return LB_PIN(signal);
    }
    return 0;
}

static void change(uint32_t pin, bool output, bool high)
{
    /* The shifter's enable is active low. */
    const bool active = high != (pin == LB_PIN_ENABLE);

    spin_lock(&lock);
    levels = active ? levels | pin : levels & ~pin;
    driven = output ? driven | pin : driven & ~pin;
    lb_sim_drive(&lcd, ktime_get_ns(), levels, driven);
    spin_unlock(&lock);
}

static int direction_input(struct gpio_chip *chip, unsigned int offset)
{
    change(find_pin(offset), false, false);
    return 0;
}

static int direction_output(struct gpio_chip *chip, unsigned int offset, int value)
{
    change(find_pin(offset), true, value != 0);
    return 0;
}

static void set(struct gpio_chip *chip, unsigned int offset, int value)
{
    change(find_pin(offset), (driven & find_pin(offset)) != 0, value != 0);
}

static int get(struct gpio_chip *chip, unsigned int offset)
{
    spin_lock(&lock);

    const uint32_t sensed = lb_sim_sense(&lcd, ktime_get_ns());

    spin_unlock(&lock);
    return (sensed & find_pin(offset)) != 0;
}

/* The parameter "state": the active lines, whether the data lines are outputs, the objections, the
 * transfers, and the dots that are on. */
static int get_state(char *text, const struct kernel_param *parameter)
{
    static uint8_t dots[200 * 64];
    uint32_t dark = 0;

    spin_lock(&lock);
    lb_sim_render(&lcd, dots);
    for (uint32_t i = 0; i < config.width * config.height; i++)
        dark += dots[i];

    const int length = sprintf(
        text, "active=%u driving=%u objections=%u first=%d transfers=%u dots=%u\n", lcd.levels,
        driven & LB_PINS_DATA, lcd.objections, lcd.first_objection, lcd.transfers, dark);

    spin_unlock(&lock);
    return length;
}

static const struct kernel_param_ops state_ops = {.get = get_state};
module_param_cb(state, &state_ops, NULL, 0400);

static struct gpio_chip gpio = {
    .owner = THIS_MODULE,
    .base = -1,
    .ngpio = LINES,
    .direction_input = direction_input,
    .direction_output = direction_output,
    .set = set,
    .get = get,
};

static int __init start(void)
{
    config.controller = lb_sim_controller_find(controller);
    if (config.controller == NULL || config.width > 200 || config.height > 64)
        return -EINVAL;
    lb_sim_init(&lcd, &config);
    gpio.label = label;
    return gpiochip_add_data(&gpio, NULL);
}

static void __exit stop(void)
{
    gpiochip_remove(&gpio);
}

module_init(start);
module_exit(stop);
MODULE_DESCRIPTION("A simulated LCD module behind a GPIO chip");
/* The kernel gives its GPIO interface to no other kind of module. */
MODULE_LICENSE("GPL");
