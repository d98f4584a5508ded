/* PicoRV32 starts at its ROM's first word, and takes interrupts 16 bytes further on. */
    .section .text.start
    .global _start
_start:
    j reset

    .org 16
    .macro each_scratch_register operation
    .set offset, 0
    .irp register, ra, t0, t1, t2, t3, t4, t5, t6, a0, a1, a2, a3, a4, a5, a6, a7
    \operation \register, offset(sp)
    .set offset, offset + 4
    .endr
    .endm
    addi sp, sp, -64
    each_scratch_register sw
    call on_interrupt
    each_scratch_register lw
    addi sp, sp, 64
    .insn r CUSTOM_0, 0, 2, zero, zero, zero /* retirq */

reset:
    la t0, _bss_start
    la t1, _bss_end
1:  beq t0, t1, 2f
    sw zero, 0(t0)
    addi t0, t0, 4
    j 1b
2:  la sp, _stack_top
    li t0, 7                                 /* the processor's own three stay masked, so that a fault traps */
    .insn r CUSTOM_0, 0, 3, zero, t0, zero   /* maskirq */
    call main
3:  j 3b
