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

/* Few instructions for each dot, so that the processor outruns the display. */
#define LEVEL(frame, dot) ((37 * (frame) + (2 * (frame) + 61) * (dot)) & max)
#define EACH_DOT for (uint32_t dot = 0; dot < dots; dot++)

static void draw(uint32_t frame)
{
    uint32_t dots = leds.dots, max = leds.max_level;
#ifdef UNPOLLED
    if (frame == 3)
        EACH_DOT {
            BYTE(TLC_GRAYSCALE(dot) + 1) = LEVEL(frame, dot) >> 8;
            BYTE(TLC_GRAYSCALE(dot)) = LEVEL(frame, dot);
        }
    else if (frame == 4)
        EACH_DOT WORD(TLC_GRAYSCALE(dot)) += 37 + 2 * dot;
    else if (frame == 5)
        EACH_DOT HALF(TLC_GRAYSCALE(dot)) = LEVEL(frame, dot);
    else
        EACH_DOT WORD(TLC_GRAYSCALE(dot)) = LEVEL(frame, dot);
    WORD(TLC_COMMIT) = TLC_COMMIT_GO;
#else
    EACH_DOT tlc_set(&leds, dot, LEVEL(frame, dot));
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
