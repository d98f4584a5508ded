/* Shows a ramp, tests the LEDs, and switches off those that are open. The build defines LEDS_BASE. */
#include "tlc.h"

static struct tlc leds;
static volatile uint32_t frames_begun;

void on_interrupt(void)
{
    if (tlc_take_events(&leds) & TLC_IRQ_STATUS_SHOWN)
        frames_begun++;
}

static void show_ramp(void)
{
    for (uint32_t channel = 0; channel < leds.channels; channel++)
        tlc_set_correction(&leds, channel, leds.max_correction / 2);
    for (uint32_t dot = 0; dot < leds.dots; dot++)
        tlc_set(&leds, dot, 10 * (dot + 1));
    tlc_show(&leds);
}

static void darken_open_leds(void)
{
    struct tlc_chip_faults faults;

    tlc_start_test(&leds);
    for (uint32_t chip = 0; chip < leds.chips; chip++)
        for (uint32_t bank = 0; tlc_read_bank(&leds, chip, bank, &faults); bank++)
            for (uint32_t bit = 0; bit < 16; bit++)
                if (!faults.broken && faults.open >> bit & 1)
                    tlc_set(&leds, leds.chip_channels * chip + 16 * bank + bit, 0);
    tlc_show(&leds);
}

int main(void)
{
    if (!tlc_probe(&leds, LEDS_BASE))
        return 1;
    tlc_enable_interrupt(&leds, TLC_IRQ_STATUS_SHOWN);
    show_ramp();
    while (frames_begun == 0) /* only LEDs that are lit can be tested */
        ;
    darken_open_leds();
    return 0;
}
