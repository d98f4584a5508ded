"""The hosts at the far end of the wire. Neither ever waits for the design."""

import logging

from cocotb.triggers import Timer
from cocotbext.uart import UartSource


class SpiHost:
    """cocotbext-spi 0.5 does not import under cocotb 2."""

    def __init__(self, board, hz, mode):
        self.board, self.idle, self.late = board, mode >> 1, mode & 1
        self.half_ps = round(1e12 / hz / 2)
        board.spi_cs_n.value, board.spi_sck.value, board.spi_mosi.value = 1, self.idle, 0

    async def _select(self, bits):
        board, half = self.board, Timer(self.half_ps, "ps")
        board.spi_cs_n.value = 0
        for bit in bits:
            if self.late:
                await half
                board.spi_sck.value = 1 - self.idle
            board.spi_mosi.value = bit
            await half
            board.spi_sck.value = self.idle if self.late else 1 - self.idle
            if not self.late:
                await half
                board.spi_sck.value = self.idle
        await half
        board.spi_cs_n.value = 1
        await half

    @staticmethod
    def _bits(data):
        return [byte >> place & 1 for byte in data for place in reversed(range(8))]

    async def send(self, data):
        await self._select(self._bits(data))

    def bad_frames(self, data):
        """Ways to spoil a frame, each with what it adds to the count of bad ones."""
        bits = self._bits(data)
        for spoiled in (bits[:-8], bits + bits[:8], bits * 2, bits[:-1], [*bits, 1], bits[:1]):
            yield self._select(spoiled), 1
        yield self._select([]), 0
        yield self._another_slave(), 0

    async def _another_slave(self):
        for edge in range(1, 19):
            self.board.spi_sck.value = (self.idle + edge) % 2
            await Timer(self.half_ps, "ps")


class Tpm2Host:
    def __init__(self, board, baud, pause_us):
        self.line, self.bit_ps, self.pause_us = board.uart_rx, round(1e12 / baud), pause_us
        self.uart = UartSource(self.line, baud)
        self.uart.log.setLevel(logging.WARNING)

    @staticmethod
    def packet(data, kind=0xDA):
        return bytes([0xC9, kind, *len(data).to_bytes(2, "big"), *data, 0x36])

    async def _write(self, *parts):
        """Bytes, a low level of so many bits, or None for a long pause."""
        for part in parts:
            if part is None:
                await Timer(1.1 * self.pause_us, "us", round_mode="round")
            elif isinstance(part, bytes):
                await self.uart.write(part)
                await self.uart.wait()
            else:
                self.line.value = 0
                await Timer(round(part * self.bit_ps), "ps")
                self.line.value = 1
                await Timer(2 * self.bit_ps, "ps")

    async def send(self, data):
        await self._write(self.packet(data))

    def bad_frames(self, data):
        whole = self.packet(data)
        yield self._write(self.packet(data[:-1])), 1
        yield self._write(self.packet([*data, 0])), 1
        yield self._write(whole[:-1] + b"\x37"), 1
        yield self._write(whole[:2] + b"\xff" + whole[3:]), 1  # a length that would swallow the next frames
        yield self._write(whole[:5] + whole[6:]), 1  # a byte is lost, and the next packet follows at once
        yield self._write(whole[:5], 10, whole[6:]), 1  # a byte without its stop bit
        yield self._write(whole[:5], 40, whole[5:]), 1  # a break
        yield self._write(whole[:5], None, whole[5:]), 1
        yield self._write(whole[:5], None), 1
        yield self._write(self.packet(data, kind=0xC0)), 0  # a command
        yield self._write(b"\x00\xc9\xc9"), 0
        yield self._write(0.25), 0  # a spike
