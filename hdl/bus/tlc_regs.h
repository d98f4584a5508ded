/* Made from tlc_regs.rdl by `make generate`. Do not edit.
 * Byte offsets of 32-bit registers, and their fields. See docs/buses.md. */
#ifndef TLC_REGS_H
#define TLC_REGS_H

/* TLC_GET(TLC_GEOMETRY_CHIPS, word) takes a field out of a word; TLC_PUT puts a value in its place. */
#define TLC_GET(field, word) (((word) & field) >> field##_SHIFT)
#define TLC_PUT(field, value) (((value) << field##_SHIFT) & field)

#define TLC_ID 0x00000u /* r */
#define TLC_ID_PART 0x0000FFFFu /* the chip's number as hexadecimal digits, such as 0x5940 */
#define TLC_ID_PART_SHIFT 0
#define TLC_ID_VERSION 0x00FF0000u /* of this map. 1 for a chip of 16 channels, up to 12 bits and at most one brightness. For any other */
#define TLC_ID_VERSION_SHIFT 16
#define TLC_ID_VERSION_VALUE 0x1u
#define TLC_ID_VERSION_ANY_GEOMETRY 0x2u
#define TLC_ID_MAGIC 0xFF000000u /* marks the block */
#define TLC_ID_MAGIC_SHIFT 24
#define TLC_ID_MAGIC_VALUE 0x7Cu

#define TLC_GEOMETRY 0x00004u /* r */
#define TLC_GEOMETRY_CHIPS 0x000000FFu /* in one lane */
#define TLC_GEOMETRY_CHIPS_SHIFT 0
#define TLC_GEOMETRY_LANES 0x0000FF00u /* parallel chains */
#define TLC_GEOMETRY_LANES_SHIFT 8
#define TLC_GEOMETRY_ROWS 0x00FF0000u /* of the matrix. A frame has ROWS x LANES x CHIPS x CHIP_CHANNELS values */
#define TLC_GEOMETRY_ROWS_SHIFT 16
#define TLC_GEOMETRY_CHIP_CHANNELS 0xFF000000u /* outputs of one chip; 0 stands for 16 */
#define TLC_GEOMETRY_CHIP_CHANNELS_SHIFT 24

#define TLC_FORMAT 0x00008u /* r */
#define TLC_FORMAT_GS_BITS 0x0000000Fu /* bits of a grayscale value as it is written: 8 with gamma; 0 stands for 16 */
#define TLC_FORMAT_GS_BITS_SHIFT 0
#define TLC_FORMAT_DC_BITS 0x000000F0u /* bits of dot correction; 0 if there is none */
#define TLC_FORMAT_DC_BITS_SHIFT 4
#define TLC_FORMAT_BC_BITS 0x00000F00u /* bits of brightness; 0 if there is none */
#define TLC_FORMAT_BC_BITS_SHIFT 8
#define TLC_FORMAT_DIVIDER_BITS 0x0000F000u /* bits of the divider; 0 if there is none */
#define TLC_FORMAT_DIVIDER_BITS_SHIFT 12
#define TLC_FORMAT_BC_PER_CHIP 0x00010000u /* each chip has its own brightness */
#define TLC_FORMAT_BC_PER_CHIP_SHIFT 16
#define TLC_FORMAT_GAMMA 0x00020000u /* the gamma table is built */
#define TLC_FORMAT_GAMMA_SHIFT 17
#define TLC_FORMAT_STREAM 0x00040000u /* the stream input is built */
#define TLC_FORMAT_STREAM_SHIFT 18
#define TLC_FORMAT_EEPROM 0x00080000u /* EEPROM programming is built */
#define TLC_FORMAT_EEPROM_SHIFT 19
#define TLC_FORMAT_BUS_WAIT 0x00100000u /* an access waits for the controller */
#define TLC_FORMAT_BUS_WAIT_SHIFT 20
#define TLC_FORMAT_READ_BACK 0x00200000u /* DIVIDER, BRIGHTNESS, DOT_CORRECTION and GRAYSCALE can be read, and written by the byte */
#define TLC_FORMAT_READ_BACK_SHIFT 21
#define TLC_FORMAT_TEST_ANY_ROW 0x00400000u /* the command READ_ROW_STATUS is built */
#define TLC_FORMAT_TEST_ANY_ROW_SHIFT 22
#define TLC_FORMAT_BC_LAST_GROUP 0x03000000u /* brightness values of one chip - 1, such as 2 for red, green and blue */
#define TLC_FORMAT_BC_LAST_GROUP_SHIFT 24

#define TLC_STATUS 0x0000Cu /* r */
#define TLC_STATUS_READY 0x00000001u /* values and a commit can be written */
#define TLC_STATUS_READY_SHIFT 0
#define TLC_STATUS_IDLE 0x00000002u /* no command runs: one can be started, and the chips' status can be read */
#define TLC_STATUS_IDLE_SHIFT 1
#define TLC_STATUS_OPEN 0x00000004u /* the controller's `fault_open` */
#define TLC_STATUS_OPEN_SHIFT 2
#define TLC_STATUS_HOT 0x00000008u /* its `fault_hot` */
#define TLC_STATUS_HOT_SHIFT 3
#define TLC_STATUS_CHAIN 0x00000010u /* its `fault_chain` */
#define TLC_STATUS_CHAIN_SHIFT 4

#define TLC_FRAMES 0x00010u /* r */
#define TLC_FRAMES_COUNT 0x0000FFFFu /* frames shown since reset; wraps */
#define TLC_FRAMES_COUNT_SHIFT 0

#define TLC_CONTROL 0x00014u /* rw */
#define TLC_CONTROL_HOLD 0x00000001u /* keep stream frames waiting. Stays 0 without the stream input */
#define TLC_CONTROL_HOLD_SHIFT 0

#define TLC_IRQ_STATUS 0x00018u /* rw1c */
#define TLC_IRQ_STATUS_SHOWN 0x00000001u /* a frame began to show */
#define TLC_IRQ_STATUS_SHOWN_SHIFT 0
#define TLC_IRQ_STATUS_DONE 0x00000002u /* a command finished */
#define TLC_IRQ_STATUS_DONE_SHIFT 1
#define TLC_IRQ_STATUS_OPEN 0x00000004u /* STATUS.OPEN rose */
#define TLC_IRQ_STATUS_OPEN_SHIFT 2
#define TLC_IRQ_STATUS_HOT 0x00000008u /* STATUS.HOT rose */
#define TLC_IRQ_STATUS_HOT_SHIFT 3
#define TLC_IRQ_STATUS_CHAIN 0x00000010u /* STATUS.CHAIN rose */
#define TLC_IRQ_STATUS_CHAIN_SHIFT 4
#define TLC_IRQ_STATUS_REFUSED 0x00000020u /* an access was refused */
#define TLC_IRQ_STATUS_REFUSED_SHIFT 5
#define TLC_IRQ_STATUS_SHORT 0x00000040u /* a stream frame ended early and was dropped */
#define TLC_IRQ_STATUS_SHORT_SHIFT 6
#define TLC_IRQ_STATUS_LONG 0x00000080u /* a stream frame ran over and was dropped */
#define TLC_IRQ_STATUS_LONG_SHIFT 7

#define TLC_IRQ_ENABLE 0x0001Cu /* rw */
#define TLC_IRQ_ENABLE_MASK 0x000000FFu /* the bits of IRQ_STATUS that raise `irq`. SHORT and LONG stay 0 without the stream input */
#define TLC_IRQ_ENABLE_MASK_SHIFT 0

#define TLC_COMMIT 0x00020u /* w */
#define TLC_COMMIT_GO 0x00000001u /* 1 shows the back buffer */
#define TLC_COMMIT_GO_SHIFT 0

#define TLC_COMMAND 0x00024u /* w */
#define TLC_COMMAND_CODE 0x00000007u /* starts a command */
#define TLC_COMMAND_CODE_SHIFT 0
#define TLC_COMMAND_CODE_READ_STATUS 0x1u
#define TLC_COMMAND_CODE_PROGRAM_EEPROM 0x2u
#define TLC_COMMAND_CODE_RECOVER 0x3u
#define TLC_COMMAND_CODE_SELF_TEST 0x4u
#define TLC_COMMAND_CODE_READ_ROW_STATUS 0x5u
#define TLC_COMMAND_ROW 0x000000F0u /* the row that READ_ROW_STATUS tests */
#define TLC_COMMAND_ROW_SHIFT 4
#define TLC_COMMAND_KEY 0xFFFF0000u /* needed with PROGRAM_EEPROM, in the same write */
#define TLC_COMMAND_KEY_SHIFT 16
#define TLC_COMMAND_KEY_EEPROM 0xEE22u

#define TLC_CHIP_LEDS(chip) (0x01000u + 4u * (chip)) /* r */
#define TLC_CHIP_LEDS_OPEN 0x0000FFFFu /* bit n: the LED on OUTn was tested and is open */
#define TLC_CHIP_LEDS_OPEN_SHIFT 0
#define TLC_CHIP_LEDS_TESTED 0xFFFF0000u /* bit n: OUTn was tested */
#define TLC_CHIP_LEDS_TESTED_SHIFT 16

#define TLC_CHIP_FLAGS(chip) (0x02000u + 4u * (chip)) /* r */
#define TLC_CHIP_FLAGS_HOT 0x00000001u /* the chip reported heat */
#define TLC_CHIP_FLAGS_HOT_SHIFT 0
#define TLC_CHIP_FLAGS_BROKEN 0x00000002u /* its data did not come back, so its other status means nothing */
#define TLC_CHIP_FLAGS_BROKEN_SHIFT 1

#define TLC_DIVIDER 0x03000u /* w */
#define TLC_DIVIDER_VALUE 0x0000000Fu /* grayscale clock divider - 1. With PANEL_DIMMING, the brightness in sixteenths - 1 */
#define TLC_DIVIDER_VALUE_SHIFT 0

#define TLC_BRIGHTNESS(chip) (0x04000u + 4u * (chip)) /* w */
#define TLC_BRIGHTNESS_VALUE 0x000000FFu /* of BC_BITS bits. Only word 0 without BC_PER_CHIP. Where a chip has several groups, each takes a word */
#define TLC_BRIGHTNESS_VALUE_SHIFT 0

#define TLC_CHIP_LEDS_16(chip) (0x09000u + 4u * (chip)) /* r */
#define TLC_CHIP_LEDS_16_OPEN 0x0000FFFFu /* as in CHIP_LEDS, from the output in the register's name on */
#define TLC_CHIP_LEDS_16_OPEN_SHIFT 0
#define TLC_CHIP_LEDS_16_TESTED 0xFFFF0000u /* likewise */
#define TLC_CHIP_LEDS_16_TESTED_SHIFT 16

#define TLC_CHIP_LEDS_32(chip) (0x0A000u + 4u * (chip)) /* r */
#define TLC_CHIP_LEDS_32_OPEN 0x0000FFFFu /* as in CHIP_LEDS, from the output in the register's name on */
#define TLC_CHIP_LEDS_32_OPEN_SHIFT 0
#define TLC_CHIP_LEDS_32_TESTED 0xFFFF0000u /* likewise */
#define TLC_CHIP_LEDS_32_TESTED_SHIFT 16

#define TLC_CHIP_LEDS_48(chip) (0x0B000u + 4u * (chip)) /* r */
#define TLC_CHIP_LEDS_48_OPEN 0x0000FFFFu /* as in CHIP_LEDS, from the output in the register's name on */
#define TLC_CHIP_LEDS_48_OPEN_SHIFT 0
#define TLC_CHIP_LEDS_48_TESTED 0xFFFF0000u /* likewise */
#define TLC_CHIP_LEDS_48_TESTED_SHIFT 16

#define TLC_DOT_CORRECTION(channel) (0x10000u + 4u * (channel)) /* w */
#define TLC_DOT_CORRECTION_VALUE 0x0000007Fu /* of DC_BITS bits */
#define TLC_DOT_CORRECTION_VALUE_SHIFT 0

#define TLC_GRAYSCALE(dot) (0x40000u + 4u * (dot)) /* w */
#define TLC_GRAYSCALE_VALUE 0x00000FFFu /* of GS_BITS bits. A dot is row x channels + channel */
#define TLC_GRAYSCALE_VALUE_SHIFT 0
#define TLC_GRAYSCALE_HIGH 0x0000F000u /* the rest of a value of more than 12 bits */
#define TLC_GRAYSCALE_HIGH_SHIFT 12

#endif
