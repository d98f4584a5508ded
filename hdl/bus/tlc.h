/* A driver for every controller behind a bus, whatever its chip, geometry and options. C99 or C++, header only,
 * with no library calls. See docs/firmware.md.
 *
 * It waits by reading STATUS, so it needs neither BUS_WAIT nor READ_BACK, and makes no access that is refused.
 * An interrupt handler may call tlc_take_events() at any time. The rest is for one thread. */
#ifndef TLC_H
#define TLC_H

#include <stdbool.h>
#include <stdint.h>

#include "tlc_regs.h"

/* Define these before the include to reach the registers in another way, or to yield while the driver waits. */
#ifndef TLC_READ
#define TLC_READ(address) (*(volatile uint32_t *)(address))
#endif
#ifndef TLC_WRITE
#define TLC_WRITE(address, word) (*(volatile uint32_t *)(address) = (word))
#endif
#ifndef TLC_WHILE_WAITING
#define TLC_WHILE_WAITING() ((void)0)
#endif

/* Filled in by tlc_probe(). */
struct tlc {
    uintptr_t base;
    uint32_t part;     /* such as 0x5940 */
    uint32_t format;   /* the FORMAT register */
    uint32_t chips;    /* of all lanes together */
    uint32_t channels; /* chip_channels for each chip */
    uint32_t rows;
    uint32_t dots;     /* rows x channels; a dot's number is row x channels + channel */

    /* The largest values. 0 where the chip has no such setting. */
    uint32_t max_level, max_correction, max_brightness, max_divider;

    bool drawing;      /* values have been written since the last tlc_show() */
    uint32_t control;  /* CONTROL as it was before that */

    uint32_t chip_channels;     /* outputs of one chip */
    uint32_t brightness_groups; /* brightness values of one chip, such as 3 for red, green and blue */
};

/* What the last test found in one chip. Bit n is for OUTn, or for the nth output of a bank. */
struct tlc_chip_faults {
    uint16_t open, tested;
    bool hot;
    bool broken; /* its data did not come back, so the rest means nothing */
};

static inline uint32_t tlc_read(const struct tlc *leds, uint32_t offset)
{
    return TLC_READ(leds->base + offset);
}

static inline void tlc_write(const struct tlc *leds, uint32_t offset, uint32_t word)
{
    TLC_WRITE(leds->base + offset, word);
}

static inline void tlc_wait_(const struct tlc *leds, uint32_t status_bit)
{
    while (!(tlc_read(leds, TLC_STATUS) & status_bit))
        TLC_WHILE_WAITING();
}

static inline uint32_t tlc_or_16_(uint32_t field)
{
    return field ? field : 16;
}

/* False if there is no controller at `base`. Call it again after the block has been reset. */
static inline bool tlc_probe(struct tlc *leds, uintptr_t base)
{
    uint32_t id = TLC_READ(base + TLC_ID);
    uint32_t version = TLC_GET(TLC_ID_VERSION, id);
    bool found = TLC_GET(TLC_ID_MAGIC, id) == TLC_ID_MAGIC_VALUE &&
                 (version == TLC_ID_VERSION_VALUE || version == TLC_ID_VERSION_ANY_GEOMETRY);
    uint32_t geometry = found ? TLC_READ(base + TLC_GEOMETRY) : 0;
    uint32_t format = found ? TLC_READ(base + TLC_FORMAT) : 0;

    leds->base = base;
    leds->chip_channels = found ? tlc_or_16_(TLC_GET(TLC_GEOMETRY_CHIP_CHANNELS, geometry)) : 0;
    leds->brightness_groups = TLC_GET(TLC_FORMAT_BC_LAST_GROUP, format) + 1;
    leds->part = found ? TLC_GET(TLC_ID_PART, id) : 0;
    leds->format = format;
    leds->chips = TLC_GET(TLC_GEOMETRY_LANES, geometry) * TLC_GET(TLC_GEOMETRY_CHIPS, geometry);
    leds->channels = leds->chip_channels * leds->chips;
    leds->rows = TLC_GET(TLC_GEOMETRY_ROWS, geometry);
    leds->dots = leds->rows * leds->channels;
    leds->max_level = found ? (UINT32_C(1) << tlc_or_16_(TLC_GET(TLC_FORMAT_GS_BITS, format))) - 1 : 0;
    leds->max_correction = (1u << TLC_GET(TLC_FORMAT_DC_BITS, format)) - 1;
    leds->max_brightness = (1u << TLC_GET(TLC_FORMAT_BC_BITS, format)) - 1;
    leds->max_divider = (1u << TLC_GET(TLC_FORMAT_DIVIDER_BITS, format)) - 1;
    leds->drawing = false;
    leds->control = 0;
    return found;
}

/* ---- Frames. Nothing that is set changes the light before tlc_show().
 * A value above its maximum is taken as the maximum. A place that the build lacks gives false, and no access. */

/* Whether the next value or tlc_show() will be taken without waiting for the frame before. */
static inline bool tlc_ready(const struct tlc *leds)
{
    return (tlc_read(leds, TLC_STATUS) & TLC_STATUS_READY) != 0;
}

static inline void tlc_begin_(struct tlc *leds)
{
    if (leds->drawing)
        return;
    if (leds->format & TLC_FORMAT_STREAM) { /* or a stream frame could take the controller half way through */
        leds->control = tlc_read(leds, TLC_CONTROL);
        tlc_write(leds, TLC_CONTROL, leds->control | TLC_CONTROL_HOLD);
    }
    tlc_wait_(leds, TLC_STATUS_READY);
    leds->drawing = true;
}

static inline bool tlc_put_(struct tlc *leds, bool exists, uint32_t offset, uint32_t value, uint32_t max)
{
    if (!exists || max == 0)
        return false;
    tlc_begin_(leds);
    tlc_write(leds, offset, value < max ? value : max);
    return true;
}

static inline bool tlc_set(struct tlc *leds, uint32_t dot, uint32_t level)
{
    return tlc_put_(leds, dot < leds->dots, TLC_GRAYSCALE(dot), level, leds->max_level);
}

static inline void tlc_fill(struct tlc *leds, uint32_t level)
{
    for (uint32_t dot = 0; dot < leds->dots; dot++)
        tlc_set(leds, dot, level);
}

/* The level last set, or -1 without READ_BACK or without such a dot. */
static inline int32_t tlc_get(const struct tlc *leds, uint32_t dot)
{
    if (!(leds->format & TLC_FORMAT_READ_BACK) || dot >= leds->dots)
        return -1;
    return (int32_t)tlc_read(leds, TLC_GRAYSCALE(dot));
}

static inline bool tlc_set_correction(struct tlc *leds, uint32_t channel, uint32_t value)
{
    return tlc_put_(leds, channel < leds->channels, TLC_DOT_CORRECTION(channel), value, leds->max_correction);
}

/* One of a chip's brightness values. Where all chips share one, it is that of chip 0. */
static inline bool tlc_set_group_brightness(struct tlc *leds, uint32_t chip, uint32_t group, uint32_t value)
{
    uint32_t count = leds->format & TLC_FORMAT_BC_PER_CHIP ? leds->chips : 1;
    return tlc_put_(leds, chip < count && group < leds->brightness_groups,
                    TLC_BRIGHTNESS(leds->brightness_groups * chip + group), value, leds->max_brightness);
}

/* All of them. */
static inline bool tlc_set_brightness(struct tlc *leds, uint32_t chip, uint32_t value)
{
    uint32_t group = 0;
    while (tlc_set_group_brightness(leds, chip, group, value))
        group++;
    return group != 0;
}

static inline bool tlc_set_divider(struct tlc *leds, uint32_t value)
{
    return tlc_put_(leds, true, TLC_DIVIDER, value, leds->max_divider);
}

/* Shows all that was set as one frame. It returns at once; the next value waits for room. */
static inline void tlc_show(struct tlc *leds)
{
    if (leds->dots == 0)
        return;
    tlc_begin_(leds);
    tlc_write(leds, TLC_COMMIT, TLC_COMMIT_GO);
    if (leds->format & TLC_FORMAT_STREAM)
        tlc_write(leds, TLC_CONTROL, leds->control);
    leds->drawing = false;
}

static inline uint16_t tlc_frames_shown(const struct tlc *leds)
{
    return (uint16_t)tlc_read(leds, TLC_FRAMES);
}

/* ---- Commands and faults. A command waits for the one before it, and returns as soon as it has begun. */

static inline bool tlc_idle(const struct tlc *leds)
{
    return (tlc_read(leds, TLC_STATUS) & TLC_STATUS_IDLE) != 0;
}

/* Takes a whole COMMAND word, such as TLC_COMMAND_CODE_RECOVER. */
static inline void tlc_start_command(const struct tlc *leds, uint32_t command)
{
    tlc_wait_(leds, TLC_STATUS_IDLE);
    tlc_write(leds, TLC_COMMAND, command);
}

/* Tests the LEDs that are lit, the chips' heat and the chain. */
static inline void tlc_start_test(const struct tlc *leds)
{
    tlc_start_command(leds, TLC_COMMAND_CODE_READ_STATUS);
}

/* The same for one row of a matrix. False without TEST_ANY_ROW or without such a row. */
static inline bool tlc_start_row_test(const struct tlc *leds, uint32_t row)
{
    if (!(leds->format & TLC_FORMAT_TEST_ANY_ROW) || row >= leds->rows)
        return false;
    tlc_start_command(leds, TLC_COMMAND_CODE_READ_ROW_STATUS | TLC_PUT(TLC_COMMAND_ROW, row));
    return true;
}

/* Stores the dot correction last shown. The EEPROM wears: see the chip's page. False where it is not built. */
static inline bool tlc_start_eeprom_write(const struct tlc *leds)
{
    if (!(leds->format & TLC_FORMAT_EEPROM))
        return false;
    tlc_start_command(leds, TLC_COMMAND_CODE_PROGRAM_EEPROM | TLC_PUT(TLC_COMMAND_KEY, TLC_COMMAND_KEY_EEPROM));
    return true;
}

/* TLC_STATUS_OPEN, TLC_STATUS_HOT and TLC_STATUS_CHAIN for the whole display, once no command runs. */
static inline uint32_t tlc_faults(const struct tlc *leds)
{
    tlc_wait_(leds, TLC_STATUS_IDLE);
    return tlc_read(leds, TLC_STATUS) & (TLC_STATUS_OPEN | TLC_STATUS_HOT | TLC_STATUS_CHAIN);
}

/* The same for one chip, with the LEDs of the 16 outputs from 16 x bank on. False without such a chip or bank. */
static inline bool tlc_read_bank(const struct tlc *leds, uint32_t chip, uint32_t bank, struct tlc_chip_faults *faults)
{
    const uint32_t banks[] = {TLC_CHIP_LEDS(chip), TLC_CHIP_LEDS_16(chip), TLC_CHIP_LEDS_32(chip), TLC_CHIP_LEDS_48(chip)};

    if (chip >= leds->chips || bank >= 4 || 16 * bank >= leds->chip_channels)
        return false;
    tlc_wait_(leds, TLC_STATUS_IDLE);
    uint32_t outputs = tlc_read(leds, banks[bank]), flags = tlc_read(leds, TLC_CHIP_FLAGS(chip));
    faults->open = (uint16_t)TLC_GET(TLC_CHIP_LEDS_OPEN, outputs);
    faults->tested = (uint16_t)TLC_GET(TLC_CHIP_LEDS_TESTED, outputs);
    faults->hot = (flags & TLC_CHIP_FLAGS_HOT) != 0;
    faults->broken = (flags & TLC_CHIP_FLAGS_BROKEN) != 0;
    return true;
}

/* Bank 0, which is all of a chip of up to 16 outputs. */
static inline bool tlc_read_chip(const struct tlc *leds, uint32_t chip, struct tlc_chip_faults *faults)
{
    return tlc_read_bank(leds, chip, 0, faults);
}

/* ---- Events, which are TLC_IRQ_STATUS_SHOWN and its like. */

/* From now on these raise `irq`, and no others. What happened before is forgotten for those that are new. */
static inline void tlc_enable_interrupt(const struct tlc *leds, uint32_t events)
{
    tlc_write(leds, TLC_IRQ_STATUS, events & ~tlc_read(leds, TLC_IRQ_ENABLE));
    tlc_write(leds, TLC_IRQ_ENABLE, events);
}

/* All that happened since the last call, enabled or not. It lowers `irq`. */
static inline uint32_t tlc_take_events(const struct tlc *leds)
{
    uint32_t events = tlc_read(leds, TLC_IRQ_STATUS);
    tlc_write(leds, TLC_IRQ_STATUS, events);
    return events;
}

#endif
