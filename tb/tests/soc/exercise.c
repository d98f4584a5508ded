/* Firmware for test_processor.py. With UNPOLLED it draws as if the block were memory; without, through the driver. */
#include "tlc.h"

#define REPORT (*(volatile uint32_t *)0x01000800)
#define WORD(offset) (*(volatile uint32_t *)(LEDS_BASE + (offset)))
#define HALF(offset) (*(volatile uint16_t *)(LEDS_BASE + (offset)))
#define BYTE(offset) (*(volatile uint8_t *)(LEDS_BASE + (offset)))

static struct tlc leds;
static volatile uint32_t events;

void on_interrupt(void)
{
    events |= tlc_take_events(&leds);
}

static uint32_t level(uint32_t frame, uint32_t dot)
{
    return (dot + 1) * (2 * frame + 3) * 2654435761u >> 16 & leds.max_level;
}

static void draw(uint32_t frame)
{
#ifdef UNPOLLED
    for (uint32_t dot = 0; dot < leds.dots; dot++) {
        uint32_t at = TLC_GRAYSCALE(dot), value = level(frame, dot);
        if (frame == 3) {
            BYTE(at + 1) = value >> 8;
            BYTE(at) = value;
        } else if (frame == 4) {
            WORD(at) += value - level(frame - 1, dot);
        } else if (frame == 5) {
            HALF(at) = value;
        } else {
            WORD(at) = value;
        }
    }
    WORD(TLC_COMMIT) = TLC_COMMIT_GO;
#else
    for (uint32_t dot = 0; dot < leds.dots; dot++)
        tlc_set(&leds, dot, level(frame, dot));
    tlc_show(&leds);
#endif
}

static void report_faults(void)
{
    struct tlc_chip_faults faults;

    for (uint32_t chip = 0; tlc_read_chip(&leds, chip, &faults); chip++)
        REPORT = faults.open | faults.hot << 16 | faults.broken << 17;
}

int main(void)
{
    REPORT = tlc_probe(&leds, 0);
    REPORT = tlc_probe(&leds, LEDS_BASE);
    REPORT = leds.part;
    REPORT = leds.dots;
    for (uint32_t frame = 0; frame < 6; frame++)
        draw(frame);

    tlc_fill(&leds, UINT32_MAX);
    tlc_set_correction(&leds, leds.channels - 1, 21);
    tlc_show(&leds);
    REPORT = tlc_get(&leds, leds.dots - 1);
    while (tlc_frames_shown(&leds) < 7 && !(WORD(TLC_IRQ_STATUS) & TLC_IRQ_STATUS_REFUSED))
        ;

    /* First without the interrupt, and then with it. */
    tlc_start_test(&leds);
    report_faults();
    tlc_enable_interrupt(&leds, TLC_IRQ_STATUS_DONE);
    if (!tlc_start_row_test(&leds, leds.rows - 1))
        tlc_start_test(&leds);
    while (!(events & TLC_IRQ_STATUS_DONE))
        ;
    REPORT = tlc_idle(&leds);
    report_faults();
    REPORT = tlc_faults(&leds);
    REPORT = events & TLC_IRQ_STATUS_REFUSED;
    REPORT = 0xE0D;
    return 0;
}
