MEMORY {
    ROM (rx) : ORIGIN = 0x00000000, LENGTH = 8K
    RAM (rw) : ORIGIN = 0x01000000, LENGTH = 4K
}

SECTIONS {
    .text : { *(.text.start) *(.text* .rodata* .srodata*) . = ALIGN(4); } > ROM
    .data : { *(.data* .sdata*) } > RAM
    .bss : ALIGN(4) { _bss_start = .; *(.bss* .sbss* COMMON) . = ALIGN(4); _bss_end = .; } > RAM
    /DISCARD/ : { *(.eh_frame* .note*) }
}

_stack_top = ORIGIN(RAM) + LENGTH(RAM);
ASSERT(SIZEOF(.data) == 0, "start.S does not copy initialised variables")
