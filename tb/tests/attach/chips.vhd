-- A TLC5920's pins, for a test to drive.
library ieee;
use ieee.std_logic_1164.all;

entity chips is
    port (d_sclk, d_sin, d_latch, d_blank, d_csel0, d_csel1, d_csel2, d_sout : in std_logic);
end entity;

architecture bare of chips is
begin
end architecture;
