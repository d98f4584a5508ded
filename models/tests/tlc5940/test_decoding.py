from tlcmodels import UNKNOWN
from tlcmodels.tlc5940 import decode_status


def test_an_unknown_bit_in_a_status_packet_spoils_only_its_own_dot_correction():
    packet = [0] * 192
    packet[24] = UNKNOWN  # The top bit of DC15 follows 16 LOD bits, TEF and 7 reserved bits.
    assert decode_status(packet).dc.tolist() == [0] * 15 + [UNKNOWN]
